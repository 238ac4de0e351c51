#include "marcsift/api/query.h"

#include "base/error.h"
#include "base/io/platform.h"
#include "base/text/wording.h"
#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"
#include "marcsift/api/audit.h"

namespace marcsift::cli {
namespace {

class QueryCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               SourceArgument(request_.source.path),
               {"QUESTION",
                &request_.question,
                "",
                kIsWindows ? "In double quotes in cmd.exe, and in single ones in PowerShell"
                           : "In single quotes, so that the shell leaves $t alone",
                {},
                true},
               {"--count", &request_.count, "", "Print only how many rows there are"},
               {"--limit", &request_.limit, "N", "Print at most this many rows"},
               {"--explain", &request_.explain, "", "Say how the question is read, and give its SQL"},
               {"--file", &audit_, "FILE", "Count each question of a file of named questions"},
               {"--unmatched", &request_.unmatched, "FILE",
                "Write the values of `in file` that matched nothing"}} +
           RowOptions(rows_) + ReadingOptions(request_.source.reading);
  }

  ExitStatus Run() override {
    if (request_.question.empty() == audit_.empty())
      throw BadRequest("give either a question, as in 'all 773 without $t', or --file");
    RefuseMisplacedArguments(request_.source.path, request_.question);
    if (!audit_.empty()) return RunAudit();
    request_.rows = rows_;
    const api::QueryResult result = api::Query(request_, MakeContext());
    if (!request_.count && !request_.explain && api::IsTable(rows_))
      Note(CountedRows(result.rows, result.unit) +
               (result.rows == request_.limit ? "; there may be more past the limit" : ""),
           "");
    NoteWritten(rows_, request_.count || request_.explain || api::IsTable(rows_)
                           ? "answer"
                           : Counted(result.rows, "row"));
    return StatusAfter(result.set_aside);
  }

 private:
  ExitStatus RunAudit() const {
    if (request_.explain || request_.limit || !request_.unmatched.empty())
      throw BadRequest("--explain, --limit and --unmatched are for one question, not for --file");
    const api::AuditResult result = api::Audit({request_.source, audit_, rows_}, MakeContext());
    NoteWritten(rows_, "counts");
    return StatusAfter(result.set_aside);
  }

  api::QueryRequest request_;
  api::RowTarget rows_;
  std::string audit_;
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
