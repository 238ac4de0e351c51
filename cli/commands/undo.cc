#include "marcsift/api/undo.h"

#include <fmt/format.h>

#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

class UndoCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return {{"DB", &request_.store, "FILE", "The store"},
            {"BATCH", &request_.batch, "", "Its number or name"},
            {"--dry-run", &request_.dry_run, "", "Show what would happen, and change nothing"},
            WaitOption()};
  }

  ExitStatus Run() override {
    const api::UndoResult result = api::Undo(request_, MakeContext());
    if (Settings().is_quiet && !request_.dry_run) return ExitStatus::kDone;
    return Print(fmt::format("{} batch {} ({}): {} removed, {} restored.\n",
                             request_.dry_run ? "Would undo" : "Undid", result.batch, Quoted(result.name),
                             Counted(result.removed, "record"), WithCommas(result.restored)));
  }

 private:
  api::UndoRequest request_;
};

}  // namespace

const CommandInfo kUndoCommand{"undo", "Take a batch back", "marcsift undo catalog.db 2", Make<UndoCommand>};

}  // namespace marcsift::cli
