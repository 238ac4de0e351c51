#include <fmt/core.h>

#include "cli/console.h"
#include "marc/text/wording.h"
#include "store/history.h"

namespace marcsift::cli {
namespace {

class UndoCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return {{"DB", &subject_, "FILE", "The store"}, {"BATCH", &batch_, "", "Its number or name"}};
  }

  ExitStatus Run() override {
    {
      // A refusal then leaves the file untouched.
      const std::unique_ptr<store::Store> reader = store::Store::OpenToRead(subject_);
      store::RequireUndoable(*reader, store::FindBatch(*reader, batch_));
    }
    std::unique_ptr<store::Store> store = store::Store::OpenToWrite(subject_);
    const store::Batch batch = store::FindBatch(*store, batch_);
    const store::Undone undone = store::Undo(*store, batch);
    store->Commit();
    store.reset();
    if (Settings().is_quiet) return ExitStatus::kDone;
    return Print(fmt::format("Undid {}: {} removed, {} restored.\n", batch.Label(),
                             Counted(undone.removed, "record"), WithCommas(undone.restored)));
  }

 private:
  std::string batch_;
};

}  // namespace

const CommandInfo kUndoCommand{"undo", "Take a batch back", "marcsift undo catalog.db 2", Make<UndoCommand>};

}  // namespace marcsift::cli
