#include "marcsift/api/diff.h"

#include "cli/answer.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

class DiffCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{{"DB", &request_.store, "FILE", "The store"},
                               {"BATCH", &request_.batch, "", "Its number or name"},
                               {"--by-tag", &request_.by_tag, "", "Give only the count by tag"}} +
           RowOptions(request_.rows);
  }

  ExitStatus Run() override {
    api::Diff(request_, MakeContext());
    NoteWritten(request_.rows);
    return ExitStatus::kDone;
  }

 private:
  api::DiffRequest request_;
};

}  // namespace

const CommandInfo kDiffCommand{"diff", "Show what a batch changed, field by field",
                               "marcsift diff catalog.db 2\nmarcsift diff catalog.db 2 --by-tag\nmarcsift "
                               "diff catalog.db 2 -o changes.xlsx",
                               Make<DiffCommand>};

}  // namespace marcsift::cli
