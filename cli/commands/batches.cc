#include "marcsift/api/batches.h"

#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

class BatchesCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               {"DB", &request_.store, "FILE", "The store"},
               {"--set-aside", &request_.set_aside, "", "List the records that loads set aside"}} +
           RowOptions(request_.rows);
  }

  ExitStatus Run() override {
    if (api::Batches(request_, MakeContext()).rows == 0) Note("there are none");
    NoteWritten(request_.rows);
    return ExitStatus::kDone;
  }

 private:
  api::BatchesRequest request_;
};

}  // namespace

const CommandInfo kBatchesCommand{"batches", "List the loads, with their files, options and counts",
                                  "marcsift batches catalog.db\nmarcsift batches catalog.db --set-aside",
                                  Make<BatchesCommand>};

}  // namespace marcsift::cli
