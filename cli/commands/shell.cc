#include <fmt/format.h>

#include <atomic>
#include <span>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/wording.h"
#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/edit_report.h"
#include "cli/line_editor.h"
#include "cli/platform.h"
#include "marcsift/api.h"

namespace marcsift::cli {
namespace {

// On a terminal, an answer stops after this many rows.
constexpr std::int64_t kRowsShown = 100;

std::atomic<bool> is_interrupted = false;

// The store is open only while a line runs, so that a waiting prompt holds up no load, and sees what it has
// added.
class Conversation {
 public:
  Conversation(std::string path, const LineEditor& editor) : path_(std::move(path)), editor_(editor) {
    context_.cancelled = &is_interrupted;
  }

  struct Verb {
    std::string_view name;
    void (*run)(const Conversation& conversation, const std::string& argument);
    std::string_view help;
  };

  static std::span<const Verb> Verbs() {
    static constexpr Verb kVerbs[] = {
        {"export", &Conversation::Export,
         "export FILE      save the last answer: rows as .csv, .tsv, .json or .xlsx, records as .mrc, .mrk "
         "or .xml"},
        {"explain", &Conversation::Explain, "explain          say how the last question was read"},
        {"describe", &Conversation::Describe, "describe 773     explain a tag, a position or a rule"},
        {"sql", &Conversation::Sql, "sql SELECT ...   run read-only SQL"},
        {"help", &Conversation::Help, "help             show this"}};
    return kVerbs;
  }

  void Run(std::string_view line) {
    is_interrupted = false;
    context_.sink = StandardOutput();  // The terminal may have been resized.
    std::string_view rest = TrimStart(line, ".\\");
    const auto verb = std::ranges::find(Verbs(), ToLower(ConsumeWord(rest)), &Verb::name);
    if (verb != Verbs().end()) return verb->run(*this, std::string(rest));
    api::IsChange(std::string(line)) ? Change(std::string(line)) : Ask(std::string(line));
  }

 private:
  void Ask(const std::string& text) {
    api::QueryRequest request{
        .source = {path_}, .question = text, .rows = api::RowTarget(), .count_past_limit = true};
    if (IsTerminal(stdout)) request.limit = kRowsShown;
    const std::string earlier = std::exchange(last_, text);
    try {
      const api::QueryResult result = api::Query(request, context_);
      const bool is_cut = request.limit && result.rows > kRowsShown;
      Note(is_cut ? fmt::format("the first {} of {}; `export FILE` saves them all", kRowsShown,
                                Counted(result.rows, "row"))
                  : CountedRows(result.rows, result.unit),
           "");
    } catch (const Error& failure) {
      if (failure.kind() == ErrorKind::kQuestion) last_ = earlier;
      throw;
    }
  }

  void Change(const std::string& text) const {
    api::EditRequest request{{.source = {path_}, .dry_run = true}, {.changes = {text}}};
    const api::EditResult preview = api::Edit(request, context_);
    Print(EditSamples(preview, context_.sink.has_color) + EditSummary(preview, request.target, true));
    if (preview.changed + preview.deleted == 0) return;
    const std::string answer = ToLower(Trim(editor_.Read("Apply this change? (y/N) ", false).value_or("")));
    if (answer != "y" && answer != "yes") {
      if (editor_.is_interactive() || answer.empty() || answer == "n" || answer == "no")
        return Complain("nothing was changed", "");
      throw BadRequest("the line after a change must be its answer, y or n; nothing was changed");
    }
    request.target.dry_run = false;
    Print(EditSummary(api::Edit(request, context_), request.target, false));
  }

  const std::string& Last() const {
    if (last_.empty()) throw BadRequest("ask a question first");
    return last_;
  }

  static void Export(const Conversation& conversation, const std::string& argument) {
    const std::string path(Trim(argument, " \"'"));
    if (path.empty()) throw BadRequest("name the file, as in: export answer.xlsx");
    const api::Source source{conversation.path_};
    if (const std::string format = api::RecordFormatOf(path);
        !format.empty() && !format.starts_with("json")) {
      ShowExport(api::Export({source, conversation.Last(), path}, conversation.context_));
      return;
    }
    const api::RowTarget file{.path = path};
    NoteWritten(file,
                Counted(api::Query({source, conversation.Last(), file}, conversation.context_).rows, "row"));
  }

  static void Explain(const Conversation& conversation, const std::string& argument) {
    const std::string& question = argument.empty() ? conversation.Last() : argument;
    Print(api::Query({.source = {conversation.path_}, .question = question, .explain = true},
                     conversation.context_)
              .explanation);
  }

  static void Describe(const Conversation& conversation, const std::string& argument) {
    Print(api::Describe({.subject = argument, .store = conversation.path_}, conversation.context_).text);
  }

  static void Sql(const Conversation& conversation, const std::string& argument) {
    api::Sql({conversation.path_, argument}, conversation.context_);
  }

  static void Help(const Conversation& /*conversation*/, const std::string& /*argument*/) {
    std::string help =
        "Type a question with no quotes around it, such as: all 773 without $t\nTab completes words, and "
        "Ctrl-C stops a question.\nA change, such as: all 9XX then delete field, is shown first, and made if "
        "you answer y.\n";
    for (const Verb& verb : Verbs()) help += fmt::format("  {}\n", verb.help);
    Print(help + "  quit             leave, as Ctrl-D does\n");
  }

  std::string path_;
  const LineEditor& editor_;
  std::string last_;
  Context context_ = MakeContext();
};

class ShellCommand : public Command {
 public:
  std::vector<Option> Options() override { return {{"DB", &store_, "FILE", "The store"}}; }

  ExitStatus Run() override {
    std::vector<std::string> words = api::Words({store_}, MakeContext()).words;
    words.emplace_back("quit");
    for (const Conversation::Verb& verb : Conversation::Verbs()) words.emplace_back(verb.name);
    LineEditor editor(std::move(words));
    if (editor.is_interactive()) {
      Note("Ask a question, such as: all 773 without $t. `help` says more.", "");
      HandleInterrupt([](int /*signal*/) { is_interrupted = true; });
    }
    Conversation conversation(store_, editor);
    bool has_failed = false;
    while (const std::optional<std::string> line = editor.Read("marcsift> ")) {
      const std::string_view text = TrimEnd(Trim(*line), ";");
      if (const std::string word = ToLower(TrimStart(text, ".\\")); word == "quit" || word == "exit") break;
      try {
        if (!text.empty() && !text.starts_with('#')) conversation.Run(text);
      } catch (const Error& failure) {
        Complain(failure.what());
        has_failed = true;
      }
    }
    return has_failed && !editor.is_interactive() ? ExitStatus::kNotDone : ExitStatus::kDone;
  }

 private:
  std::string store_;
};

}  // namespace

const CommandInfo kShellCommand{"shell", "Ask questions at a prompt, with history and completion",
                                "echo 'all 773 without $t' | marcsift shell catalog.db", Make<ShellCommand>};

}  // namespace marcsift::cli
