#include "query/reports/report.h"

#include <fmt/core.h>

#include <chrono>
#include <filesystem>

#include "cli/console.h"
#include "cli/platform.h"
#include "cli/row_output.h"
#include "cli/source.h"
#include "marc/error.h"
#include "marc/io/file_source.h"
#include "marc/text/strings.h"
#include "marc/text/wording.h"
#include "store/batches.h"

namespace marcsift::cli {
namespace {

std::string Today() {
  const std::chrono::year_month_day date(
      std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now()));
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

class ReportCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               SourceArgument(subject_),
               {"QUESTION", &question_, "", "Report only on the records that it selects", {}, true},
               {"-o,--output", &path_, "FILE", "Write the page to this file"},
               {"--batch", &batch_, "BATCH", "Report only on the records that this batch last changed"},
               {"--file", &audit_, "FILE", "Add the counts for a file of named questions"},
               {"--title", &title_, "TEXT", "Head the page with this (default: the name of SOURCE)"}} +
           read_.Options();
  }

  ExitStatus Run() override {
    CheckOutput();
    const std::vector<query::NamedQuestion> audit =
        audit_.empty() ? std::vector<query::NamedQuestion>() : query::ReadAudit(audit_);
    std::vector<query::NamedQuestion> questions = audit;
    if (!question_.empty()) questions.push_back({.question = question_});
    Source source(subject_, read_, questions, {marc::TagSet::Every(), true, false});

    query::ReportOptions options{.title = Title(),
                                 .about = fmt::format("Made on {} by marcsift " MARCSIFT_VERSION, Today())};
    options.export_command = [this](const std::string& question, const std::string& file) {
      return ExportCommand(question, file);
    };
    if (!question_.empty()) options.scope.Narrow(source.engine(), source.Ask(question_));
    if (!batch_.empty()) options.scope.NarrowToBatch(store::FindBatch(source.engine().store(), batch_).id);
    for (const query::NamedQuestion& named : audit)
      options.audit.emplace_back(named, source.Ask(named.question, named.origin));

    RefuseToOverwrite(path_, source.inputs());
    marc::Output output(path_);
    const std::int64_t records = query::WriteReport(source.engine(), options, output);
    output.Finish();
    if (!path_.empty() && path_ != marc::kStandardStream)
      Note(fmt::format("report on {} written to {}", Counted(records, "record"), path_), "");
    return source.Status();
  }

 private:
  void CheckOutput() const {
    if (path_.empty() && IsTerminal(stdout))
      throw Error("a report is a web page; name a file for it, as in -o report.html");
    RefuseToOverwrite(path_, {subject_, audit_});
    const std::string extension = ToLower(std::filesystem::path(path_).extension().string());
    if (!extension.empty() && extension != ".html" && extension != ".htm") {
      throw Error(path_ +
                  ": a report is a web page, so its name ends in .html; for rows, use `marcsift stats` or "
                  "`marcsift check`");
    }
  }

  std::string Title() const {
    if (!title_.empty()) return title_;
    if (subject_ == marc::kStandardStream) return "Standard input";
    const std::string name = std::filesystem::path(subject_).filename().string();
    return name.empty() ? subject_ : name;
  }

  // It repeats the options that decide what is read and what is flagged.
  std::string ExportCommand(const std::string& question, const std::string& file) {
    std::string command = fmt::format("marcsift export {} {}", ShellQuoted(subject_), ShellQuoted(question));
    for (const Option& option : read_.Options()) {
      const std::string* value = std::get<std::string*>(option.target);
      if (!value->empty() && value != &read_.rejects)
        command += fmt::format(" {} {}", option.LongName(), ShellQuoted(*value));
    }
    return command + " -o " + ShellQuoted(file);
  }

  std::string question_;
  std::string path_;
  std::string batch_;
  std::string audit_;
  std::string title_;
  ReadOptions read_;
};

}  // namespace

const CommandInfo kReportCommand{
    "report", "Write a web page on the catalog's health, to read or mail",
    "marcsift report catalog.db -o report.html\n"
    "marcsift report catalog.db 'records where material = \"book\"' -o books.html\n"
    "marcsift report catalog.db --batch 1 --file examples/audit.txt -o batch.html",
    Make<ReportCommand>};

}  // namespace marcsift::cli
