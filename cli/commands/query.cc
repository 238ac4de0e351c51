#include <fmt/core.h>

#include "cli/answer.h"
#include "cli/console.h"
#include "cli/row_output.h"
#include "cli/source.h"
#include "marc/error.h"
#include "query/audit.h"

namespace marcsift::cli {
namespace {

class QueryCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               SourceArgument(subject_),
               {"QUESTION", &question_, "", "In single quotes, so that the shell leaves $t alone", {}, true},
               {"--count", &counts_, "", "Print only how many rows there are"},
               {"--limit", &limit_, "N", "Print at most this many rows"},
               {"--explain", &explains_, "", "Say how the question is read, and give its SQL"},
               {"--file", &audit_, "FILE", "Count each question of a file of named questions"},
               {"--unmatched", &unmatched_, "FILE", "Write the values of `in file` that matched nothing"}} +
           rows_.Options() + read_.Options();
  }

  ExitStatus Run() override {
    if (question_.empty() == audit_.empty())
      throw Error("give either a question, as in 'all 773 without $t', or --file");
    if (!audit_.empty()) return RunAudit();
    RefuseToOverwrite(rows_.path, {subject_});
    Source source(subject_, read_, {{.question = question_}},
                  {.tags = {}, .findings = false, .arrivals = false, .texts = !counts_});
    const query::ResolvedQuestion question =
        explains_ ? source.engine().Prepare(question_) : source.Ask(question_);
    RefuseToOverwrite(unmatched_, source.inputs());
    RowOutput rows(rows_, source.inputs());
    if (!unmatched_.empty()) WriteLines(source.unmatched());

    if (explains_) {
      rows.output().Write(Explanation(question, counts_));
    } else if (counts_) {
      rows.output().Write(fmt::format("{}\n", source.engine().Count(question)));
    } else {
      WriteAnswer(source.engine(), question, rows, limit_.value_or(query::kNoLimit));
    }
    rows.Finish();
    return source.Status();
  }

 private:
  ExitStatus RunAudit() {
    if (explains_ || limit_ || !unmatched_.empty())
      throw Error("--explain, --limit and --unmatched are for one question, not for --file");
    RefuseToOverwrite(rows_.path, {subject_, audit_});
    const std::vector<query::NamedQuestion> audit = query::ReadAudit(audit_);
    Source source(subject_, read_, audit);
    RowOutput rows(rows_, source.inputs());
    std::vector<query::Row> counts;
    for (const query::NamedQuestion& named : audit) {
      const std::int64_t count = source.engine().Count(source.Ask(named.question, named.origin));
      counts.push_back(
          {query::Cell::Text(named.name), query::Cell::Number(count), query::Cell::Text(named.question)});
    }
    rows.writer().WriteAll({"name", "count", "question"}, counts);
    rows.Finish();
    return source.Status();
  }

  void WriteLines(const std::vector<std::string>& lines) const {
    marc::Output output(unmatched_);
    for (const std::string& line : lines) output.Write(line + '\n');
    output.Finish();
  }

  std::string question_;
  bool counts_ = false;
  std::optional<std::int64_t> limit_;
  bool explains_ = false;
  std::string audit_;
  std::string unmatched_;
  RowOptions rows_;
  ReadOptions read_;
};

}  // namespace

const CommandInfo kQueryCommand{
    "query", "Answer a question about the records",
    "marcsift query catalog.db 'all 773 without $t'\n"
    "marcsift query catalog.db 'records with 336 from multiple sources show 001, 245$a, 336$2'\n"
    "marcsift query catalog.db 'all 650 count by ind2' -o thesauri.xlsx\n"
    "marcsift query catalog.db --file examples/audit.txt",
    Make<QueryCommand>};

}  // namespace marcsift::cli
