#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <filesystem>

#include "cli/answer.h"
#include "cli/console.h"
#include "cli/line_editor.h"
#include "cli/platform.h"
#include "cli/signals.h"
#include "import/checker.h"
#include "marc/error.h"
#include "marc/text/strings.h"
#include "marc/text/wording.h"
#include "query/language/token_cursor.h"
#include "query/remarks.h"
#include "query/user_sql.h"
#include "validate/describe.h"
#include "validate/lookup.h"

namespace marcsift::cli {
namespace {

// On a terminal, an answer stops after this many rows.
constexpr std::int64_t kRowsShown = 100;

std::atomic<const query::Engine*> running_engine = nullptr;

class Session {
 public:
  explicit Session(std::string path) : path_(std::move(path)) {}

  struct Verb {
    std::string_view name;
    void (*run)(const Session& session, query::Engine& engine, const std::string& argument);
    std::string_view help;
  };
  static std::span<const Verb> Verbs() {
    static constexpr Verb kVerbs[] = {
        {"export", &Session::Export,
         "export FILE      save the last answer: rows as .csv, .tsv, .json or .xlsx, records as .mrc, .mrk "
         "or .xml"},
        {"explain", &Session::Explain, "explain          say how the last question was read"},
        {"describe", &Session::Describe, "describe 773     explain a tag, a position or a rule"},
        {"sql", &Session::Sql, "sql SELECT ...   run read-only SQL"},
        {"help", &Session::Help, "help             show this"}};
    return kVerbs;
  }

  // The store is open only meanwhile, so that a waiting prompt holds up no load, and sees what it has added.
  void Run(std::string_view line) {
    const std::unique_ptr<store::Store> store = store::Store::OpenToRead(path_);
    query::Engine engine(*store, Threads());
    engine.ConnectAll();
    running_engine = &engine;
    const std::unique_ptr<query::Engine, void (*)(query::Engine*)> stop(
        &engine, [](query::Engine*) { running_engine = nullptr; });
    std::string_view rest = TrimStart(line, ".\\");
    const auto verb = std::ranges::find(Verbs(), ToLower(ConsumeWord(rest)), &Verb::name);
    verb == Verbs().end() ? Ask(engine, std::string(line)) : verb->run(*this, engine, std::string(rest));
  }

 private:
  void Ask(query::Engine& engine, const std::string& text) {
    const query::ResolvedQuestion question = engine.Prepare(text);
    last_ = text;
    for (const std::string& note : query::RemarksOn(question, engine).notes) Note(note);
    RowOutput rows({}, {});
    const std::int64_t count = IsTerminal(stdout) ? engine.Count(question) : 0;
    if (count <= kRowsShown) {
      WriteAnswer(engine, question, rows, query::kNoLimit);
    } else {
      engine.WriteRows(question, rows.writer(), kRowsShown);
      Note(fmt::format("the first {} of {}; `export FILE` saves them all", kRowsShown, Counted(count, "row")),
           "");
    }
    rows.Finish();
  }

  query::ResolvedQuestion Last(query::Engine& engine) const {
    if (last_.empty()) throw Error("ask a question first");
    return engine.Prepare(last_);
  }

  static void Export(const Session& session, query::Engine& engine, const std::string& argument) {
    const std::string path(Trim(argument, " \"'"));
    if (path.empty()) throw Error("name the file, as in: export answer.xlsx");
    const query::ResolvedQuestion question = session.Last(engine);
    const marc::Format* format = marc::FormatForExtension(std::filesystem::path(path).extension().string());
    if (format != nullptr && !format->name.starts_with("json")) {
      WriteRecords(engine, &question, {.format = format, .path = path}, {session.path_});
      return;
    }
    RowOutput rows({.path = path}, {session.path_});
    const std::int64_t count = engine.WriteRows(question, rows.writer());
    rows.Finish();
    Note(fmt::format("{} written to {}", Counted(count, "row"), path), "");
  }

  static void Explain(const Session& session, query::Engine& engine, const std::string& argument) {
    Print(Explanation(argument.empty() ? session.Last(engine) : engine.Prepare(argument), false));
  }

  static void Describe(const Session& /*session*/, query::Engine& engine, const std::string& argument) {
    Print(validate::Describe(validate::Profile(import::ChooseProfile(&engine.store(), {})), argument,
                             std::nullopt));
  }

  static void Sql(const Session& /*session*/, query::Engine& engine, const std::string& argument) {
    RowOutput rows({}, {});
    query::RunUserSql(engine, argument, rows.writer());
    rows.Finish();
  }

  static void Help(const Session& /*session*/, query::Engine& /*engine*/, const std::string& /*argument*/) {
    std::string help =
        "Type a question with no quotes around it, such as: all 773 without $t\nTab completes words, and "
        "Ctrl-C stops a question.\n";
    for (const Verb& verb : Verbs()) help += fmt::format("  {}\n", verb.help);
    Print(help + "  quit             leave, as Ctrl-D does\n");
  }

  std::string path_;
  std::string last_;
};

std::vector<std::string> CompletionWords(const std::string& path) {
  const std::unique_ptr<store::Store> store = store::Store::OpenToRead(path);
  std::vector<std::string> words = query::HouseRuleNames(*store);
  words.insert(words.end(), query::Keywords().begin(), query::Keywords().end());
  words.insert(words.end(), {"LDR", "error", "warning", "notice", "quit"});
  for (const Session::Verb& verb : Session::Verbs()) words.emplace_back(verb.name);
  for (const validate::RuleSummary& rule : validate::RuleSummaries()) words.emplace_back(rule.name);
  for (SQLite::Statement tag = store->db().Prepare("SELECT DISTINCT tag FROM field_runs"); tag.executeStep();)
    words.emplace_back(store::TextAt(tag, 0));
  return words;
}

class ShellCommand : public Command {
 public:
  std::vector<Option> Options() override { return {{"DB", &subject_, "FILE", "The store"}}; }

  ExitStatus Run() override {
    LineEditor editor(CompletionWords(subject_));
    if (editor.is_interactive()) {
      Note("Ask a question, such as: all 773 without $t. `help` says more.", "");
      HandleInterrupt([](int /*signal*/) {
        if (const query::Engine* engine = running_engine) engine->Interrupt();
      });
    }
    Session session(subject_);
    bool has_failed = false;
    while (const std::optional<std::string> line = editor.Read("marcsift> ")) {
      const std::string_view text = TrimEnd(Trim(*line), ";");
      if (const std::string word = ToLower(TrimStart(text, ".\\")); word == "quit" || word == "exit") break;
      if (!text.empty() && !text.starts_with('#') && !TryLine(session, text)) has_failed = true;
    }
    return has_failed && !editor.is_interactive() ? ExitStatus::kNotDone : ExitStatus::kDone;
  }

 private:
  bool TryLine(Session& session, std::string_view line) const {
    try {
      session.Run(line);
      return true;
    } catch (const SQLite::Exception& failure) {
      Complain(store::ExplainFailure(subject_, failure));
    } catch (const Error& failure) {
      Complain(failure.what());
    }
    return false;
  }
};

}  // namespace

const CommandInfo kShellCommand{"shell", "Ask questions at a prompt, with history and completion",
                                "echo 'all 773 without $t' | marcsift shell catalog.db", Make<ShellCommand>};

}  // namespace marcsift::cli
