// Runs the examples of the manual and of --help.
//
// A page's examples run in order, in one folder that holds examples/ and a catalog.db of
// examples/catalog.mrk.
//
// - In a ```console block, a command follows "$ ", and goes on after a backslash or up to the END of <<'END'.
// - Below it stands all that it prints on both streams, and then "[exit status N]" unless the status is 0.
// - One line "…" may stand for one or more lines, but not for all of them.
// - A time such as 2026-01-31T09:30:00Z stands for any time. Spaces at the end of a line do not count.
// - https://library.example.org stands for a stand-in server on the loopback address.
// - A table whose last column is "Rows" gives the number of rows of the question in its first column.
// - Any other whole question or change in backquotes must be accepted, and a command such as `check FILE`.
//
// To add an example, write its command alone. To shorten it, add "…" with as many lines of any text before
// and after it as you want kept. Then fill in the pages, and read what changed with `git diff`:
//
//   MARCSIFT_UPDATE_DOCS=1 build/tests/cli_tests --gtest_filter='Pages/*'
#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>
#include <optional>

#include "base/text/strings.h"
#include "base/text/wording.h"
#include "cli/command.h"
#include "tests/support/local_server.h"
#include "tests/support/program.h"

namespace marcsift::test {
namespace {

constexpr std::string_view kGap = "…";
constexpr std::string_view kExampleServer = "https://library.example.org";
constexpr std::string_view kStatus = "[exit status ";
constexpr std::string_view kLoadExamples = "marcsift import catalog.db examples/catalog.mrk";

// What a command printed, or what a page shows of that.
struct Transcript {
  Lines output;
  std::string status;  // The line that gives the exit status; empty for 0.
};

Lines LinesIn(std::string_view text) {
  Lines lines;
  while (!text.empty()) lines.emplace_back(ConsumeLine(text));
  return lines;
}

// `server` is the address that takes the place of the examples' own.
Transcript RunAsTyped(const Workspace& folder, const std::string& command, std::string_view server) {
  const RunResult result = folder.Run("exec 2>&1\n" + ReplaceAll(command, kExampleServer, server));
  Transcript printed{LinesIn(ReplaceAll(result.out, server, kExampleServer)), ""};
  for (std::string& line : printed.output) line.resize(TrimEnd(line).size());
  if (result.status != 0) printed.status = std::string(kStatus) + std::to_string(result.status) + "]";
  return printed;
}

// Keeps as many lines before and after a gap as `shown` does. Output that is too short for that stays whole.
Lines ShortenedLike(const Lines& shown, Lines output) {
  const auto gap = std::ranges::find(shown, kGap);
  if (gap == shown.end() || shown.size() == 1 || output.size() < shown.size()) return output;
  const auto rest =
      output.erase(output.begin() + (gap - shown.begin()), output.end() - (shown.end() - gap - 1));
  output.emplace(rest, kGap);
  return output;
}

std::string WithoutTimes(std::string line) {
  constexpr std::string_view kAnyTime = "0000-00-00T00:00:00Z";
  const auto fits = [](char c, char shape) { return shape == '0' ? IsDigit(c) : c == shape; };
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (std::ranges::equal(Slice(line, at, kAnyTime.size()), kAnyTime, fits))
      line.replace(at, kAnyTime.size(), kAnyTime);
  }
  return line;
}

// The lines that belong below a command, given those that stand there now.
Lines TrueLines(Lines shown, const Transcript& printed) {
  if (!shown.empty() && shown.back().starts_with(kStatus)) shown.pop_back();
  Lines lines = ShortenedLike(shown, printed.output);
  if (std::ranges::equal(lines, shown, {}, WithoutTimes, WithoutTimes)) lines = shown;
  if (!printed.status.empty()) lines.push_back(printed.status);
  return lines;
}

std::vector<std::string_view> CodeSpans(std::string_view line) {
  std::vector<std::string_view> spans;
  const std::vector<std::string_view> parts = Split(line, '`');
  for (std::size_t i = 1; i + 1 < parts.size(); i += 2) spans.push_back(parts[i]);
  return spans;
}

std::string CountCommand(std::string_view question) {
  return "marcsift query catalog.db --quiet --count " + ShellQuoted(question);
}

// Runs a page's examples, and gives the page as it would be with their true results.
class PageRunner {
 public:
  explicit PageRunner(std::string_view page) : lines_(LinesIn(page)) {}

  std::string TruePage() && {
    const auto first =
        std::ranges::find_if(lines_, [](const std::string& line) { return line.starts_with("$ "); });
    if (first == lines_.end() || !Contains(*first, kLoadExamples)) folder_.Output(std::string(kLoadExamples));
    while (HasMore()) {
      const std::string& line = Copy();
      if (line == "```console") RunBlock();
      if (line.ends_with("| Rows |")) CountTable();
    }
    return std::move(page_);
  }

 private:
  bool HasMore() const { return next_ < lines_.size(); }
  bool NextStartsWith(std::string_view start) const { return HasMore() && lines_[next_].starts_with(start); }
  void Write(std::string_view line) { page_.append(line) += '\n'; }
  const std::string& Copy() {
    Write(lines_[next_]);
    return lines_[next_++];
  }

  std::string CopyCommand() {
    std::string command = Copy().substr(2);
    while (HasMore() &&
           (command.ends_with('\\') || (Contains(command, "<<'END'") && !command.ends_with("\nEND"))))
      command += "\n" + Copy();
    return command;
  }

  void RunBlock() {
    EXPECT_TRUE(NextStartsWith("$ ")) << "line " << next_ + 1 << " starts a console block with no command";
    while (NextStartsWith("$ ")) {
      const std::string command = CopyCommand();
      Lines shown;
      while (HasMore() && !NextStartsWith("$ ") && !NextStartsWith("```")) shown.push_back(lines_[next_++]);
      if (!server_ && Contains(command, kExampleServer)) server_.emplace(folder_);
      for (const std::string& line :
           TrueLines(shown, RunAsTyped(folder_, command, server_ ? server_->url() : kExampleServer)))
        Write(line);
    }
  }

  void CountTable() {
    if (HasMore()) Copy();  // This is the rule below the headings.
    while (NextStartsWith("|")) {
      const std::string& row = lines_[next_++];
      const std::string count = folder_.Output(CountCommand(CodeSpans(row).at(0)));
      Write(row.substr(0, row.rfind('|', row.size() - 2)) + "| " + std::string(Trim(count)) + " |");
    }
  }

  Workspace folder_;
  std::optional<LocalServer> server_;
  Lines lines_;
  std::size_t next_ = 0;
  std::string page_;
};

Lines Pages() {
  Lines pages{"README.md"};
  for (const auto& file : std::filesystem::directory_iterator(SourcePath("docs"))) {
    if (file.path().extension() == ".md") pages.push_back("docs/" + file.path().filename().string());
  }
  std::ranges::sort(pages);
  return pages;
}

Lines PagesWithExamples() {
  Lines pages = Pages();
  std::erase_if(pages, [](const std::string& page) {
    const std::string text = ReadFile(SourcePath(page));
    return !Contains(text, "```console\n") && !Contains(text, "| Rows |\n");
  });
  return pages;
}

class Manual : public testing::TestWithParam<std::string> {};

TEST_P(Manual, ExamplesPrintWhatThePageShows) {
  const std::string path = SourcePath(GetParam());
  const std::string true_page = PageRunner(ReadFile(path)).TruePage();
  if (std::getenv("MARCSIFT_UPDATE_DOCS") != nullptr && true_page != ReadFile(path))
    std::ofstream(path, std::ios::binary) << true_page;
  const std::string page = ReadFile(path);
  const ScratchFolder folder;
  EXPECT_TRUE(page == true_page) << Workspace()
                                        .Run("diff -u " + ShellQuoted(path) + " " +
                                             ShellQuoted(folder.Write("true", true_page)))
                                        .out
                                 << "If the program is right, run this test with MARCSIFT_UPDATE_DOCS=1.";
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual, testing::ValuesIn(PagesWithExamples()), [](const auto& page) {
  return ReplaceAll(std::filesystem::path(page.param).stem().string(), "-", "_");
});

TEST(ManualConventions, OnlyTheTrueOutputAndStatusStand) {
  const auto corrected = [](const std::string& shown) {
    const std::string start = "```console\n$ seq 3; false\n";
    return ReplaceAll(PageRunner(start + shown + "```\n").TruePage(), start, "");
  };
  for (const char* shown :
       {"", "…\n", "1\n2\n3\n", "1\n2\n[exit status 1]\n", "1\n2\n3\n…\n[exit status 2]\n"})
    EXPECT_EQ(corrected(shown), "1\n2\n3\n[exit status 1]\n```\n") << shown;
  EXPECT_EQ(corrected("x\n…\n"), "1\n…\n[exit status 1]\n```\n");
  EXPECT_EQ(corrected("x\n…\nx\n"), "1\n…\n3\n[exit status 1]\n```\n");
}

TEST(ManualConventions, ATimeStandsForAnyTime) {
  const Lines shown{"1 2001-02-03T04:05:06Z"};
  EXPECT_EQ(TrueLines(shown, {{"1 2030-12-31T23:59:59Z"}, ""}), shown);
  EXPECT_NE(TrueLines(shown, {{"2 2030-12-31T23:59:59Z"}, ""}), shown);
}

TEST(ManualConventions, AWrongCountInATableIsCorrected) {
  const std::string start = "| Question | Rows |\n|---|---|\n| `all 773 without $t` |";
  EXPECT_EQ(PageRunner(start + " 7 |\n").TruePage(), start + " 2 |\n");
}

// The command that tries a piece of code from a page's text, or nothing if the piece is not whole.
std::string CommandToTry(std::string_view code) {
  if (Contains(code, kGap) || Contains(code, "TAGS")) return "";
  if (code.starts_with("'records ")) return "marcsift query catalog.db " + std::string(code);
  std::string_view rest = code;
  const std::string_view first = ConsumeWord(rest);
  if ((first == "records" || first == "all") && Contains(code, " then "))
    return "marcsift edit catalog.db --dry-run " + ShellQuoted(code);
  if ((first == "records" || first == "all") && Contains(rest, " ") && !code.ends_with(" by"))
    return CountCommand(code);
  const auto is_named = [&](const cli::CommandInfo* info) { return info->name == first; };
  if (!rest.starts_with("FILE") || std::ranges::none_of(cli::Commands(), is_named)) return "";
  return "marcsift " + ReplaceAll(ReplaceAll(code, "FILE", "examples/vendor.mrk"), "QUESTION", "records");
}

TEST(ManualText, QuestionsAndCommandsAreAccepted) {
  const Workspace folder;
  folder.Output(std::string(kLoadExamples));
  int tried = 0;
  for (const std::string& page : Pages()) {
    for (const std::string& line : LinesIn(ReadFile(SourcePath(page)))) {
      for (const std::string_view code : CodeSpans(line)) {
        const std::string command = CommandToTry(code);
        // The shell's own `export FILE` names a file to write.
        if (command.empty() || code == "export FILE") continue;
        folder.Output(command);
        ++tried;
      }
    }
  }
  EXPECT_GE(tried, 30);
}

TEST(Help, ExamplesWork) {
  for (const cli::CommandInfo* info : cli::Commands()) {
    const Workspace folder;
    if (!std::string_view(info->examples).starts_with(kLoadExamples))
      folder.Output(std::string(kLoadExamples));
    if (info->name != "import") folder.Output("marcsift import catalog.db examples/vendor.mrk --match 001");
    std::optional<LocalServer> server;
    if (Contains(info->examples, kExampleServer)) server.emplace(folder);
    for (const std::string_view line : Split(info->examples, '\n')) {
      std::string command = server ? ReplaceAll(line, kExampleServer, server->url()) : std::string(line);
      // It is ended once it has given its address. With no PATH, it finds no browser to open.
      if (info->name == "serve")
        command = "coproc { PATH= exec $(command -v marcsift)" + command.substr(command.find(' ')) +
                  "; }; server=$!; read -r <&$COPROC && kill -" + (IsWindowsProgram() ? "INT" : "TERM") +
                  " $server && wait $server || exit 2";
      const RunResult result = folder.Run(command);
      // Only `check` has something to report on the examples.
      EXPECT_LE(result.status, line.starts_with("marcsift check ") ? 1 : 0) << line << '\n' << result.err;
    }
  }
}

}  // namespace
}  // namespace marcsift::test
