#include "cli/console.h"
#include "cli/row_output.h"
#include "query/engine.h"

namespace marcsift::cli {
namespace {

class BatchesCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               {"DB", &subject_, "FILE", "The store"},
               {"--set-aside", &lists_set_aside_, "", "List the records that loads set aside"}} +
           rows_.Options();
  }

  ExitStatus Run() override {
    const std::unique_ptr<store::Store> store = store::Store::OpenToRead(subject_);
    RowOutput rows(rows_, {subject_});
    const query::Sql sql = lists_set_aside_ ? query::SetAsideSql() : query::BatchesSql(rows.is_table());
    const std::int64_t count =
        query::Engine(*store).WriteRows(sql, query::Coverage::kWholeStore, rows.writer());
    rows.Finish();
    if (count == 0) Note("there are none");
    return ExitStatus::kDone;
  }

 private:
  bool lists_set_aside_ = false;
  RowOptions rows_;
};

}  // namespace

const CommandInfo kBatchesCommand{"batches", "List the loads, with their files, options and counts",
                                  "marcsift batches catalog.db\nmarcsift batches catalog.db --set-aside",
                                  Make<BatchesCommand>};

}  // namespace marcsift::cli
