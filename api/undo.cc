#include "marcsift/api/undo.h"

#include <fmt/format.h>

#include "api/session.h"
#include "base/text/wording.h"
#include "batch/history.h"

namespace marcsift::api {

UndoResult Undo(const UndoRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    request.dry_run ? session.Reads(request.store) : session.Changes(request.store);
    const auto [undone, records] = (request.dry_run ? batch::ForeseeUndo : batch::Undo)(
        request.store, request.batch, session.patience());
    for (const auto& [heir, count] : records.passed_on) {
      session.Remark(
          fmt::format("{} also delivered by batch {}, and now {} to it",
                      Counted(count, "record stays, since it was", "records stay, since they were"), heir,
                      count == 1 ? "belongs" : "belong"));
    }
    for (const store::BatchId later : records.untracked) {
      session.Remark(
          fmt::format("batch {} found records unchanged, and the release that loaded it did not note which; "
                      "if it delivered "
                      "any that were now removed, load its file again",
                      later));
    }
    return UndoResult{undone.id, undone.name, records.removed, records.restored, records.passed_on};
  });
}

}  // namespace marcsift::api
