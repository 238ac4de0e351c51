#include "marcsift/api/sql.h"

#include "base/io/file_source.h"
#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

class SqlCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{{"DB", &request_.store, "FILE", "The store"},
                               {"STATEMENT", &request_.statement, "",
                                "One statement that only reads; - takes it from standard input"},
                               {"--limit", &request_.limit, "N", "Print at most this many rows"}} +
           RowOptions(request_.rows);
  }

  ExitStatus Run() override {
    if (request_.statement == kStandardStream) request_.statement = ReadTextFile(request_.statement);
    api::Sql(request_, MakeContext());
    NoteWritten(request_.rows);
    return ExitStatus::kDone;
  }

 private:
  api::SqlRequest request_;
};

}  // namespace

const CommandInfo kSqlCommand{"sql", "Run read-only SQL on a store",
                              "marcsift sql catalog.db 'SELECT tag, count(*) FROM fields GROUP BY tag'\n"
                              "marcsift sql catalog.db \"SELECT value FROM subfields WHERE tag = '245' AND "
                              "contains(value, 'harbour')\"",
                              Make<SqlCommand>};

}  // namespace marcsift::cli
