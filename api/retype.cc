#include <fmt/format.h>

#include "api/edit_run.h"
#include "batch/stranded_links.h"
#include "edit/retyping.h"
#include "marcsift/api/show.h"

namespace marcsift::api {

EditResult Retype(const RetypeRequest& request, const Context& context) {
  return InSession(context, request.target.source.path, [&](Session& session) {
    const auto select = [&request](OpenSource& source, bool /*gives_remarks*/) {
      query::Engine& engine = source.engine();
      const marc::Record* record = engine.connection().fetcher().Normalized(request.id);
      if (record == nullptr) throw BadRequest(fmt::format("there is no record with id {}", request.id));
      if (!request.original.empty() && edit::AsTypedText(*record) != request.original) {
        throw Error(ErrorKind::kOutdated, {},
                    "another change has altered this record since you began to edit it",
                    {"copy what you want to keep, and edit the record again"});
      }
      batch::Selection selection{query::RecordSet(static_cast<std::size_t>(request.id + 1))};
      selection.candidates.back() = true;
      selection.revise = [&request](store::RecordId /*id*/, const marc::Decoded& stored) {
        marc::Decoded retyped = edit::Retyped(stored, request.text);
        return retyped.record == stored.record ? edit::Edited{edit::Effect::kUnchanged}
                                               : edit::Edited{edit::Effect::kChanged, std::move(retyped)};
      };
      return selection;
    };
    return RunEdit(session,
                   {.target = request.target,
                    .name = request.target.name.empty() ? fmt::format("record {} by hand", request.id)
                                                        : request.target.name,
                    .own_selection = OwnSelection{"records", batch::StrandedLinks::Tags(), select}});
  });
}

}  // namespace marcsift::api
