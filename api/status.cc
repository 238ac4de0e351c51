#include "marcsift/api/status.h"

#include "api/session.h"
#include "batch/remembered_profile.h"
#include "import/load.h"

namespace marcsift::api {

StatusResult Status(const StatusRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    session.Reads(request.store);
    if (import::IsVacant(request.store) && RecordFormatOf(request.store).empty()) return StatusResult();
    const std::unique_ptr<store::Store> store =
        store::IsRemote(request.store) ? store::Store::OpenRemote(request.store, session.patience())
                                       : session.OpenStore(request.store);
    StatusResult result{store->State()};
    const validate::ProfileSource source = batch::RememberedProfile(*store);
    for (const validate::NamedProfile& profile : source.profiles) result.profiles.push_back(profile.name);
    return result;
  });
}

bool IsAddress(const std::string& store) { return store::IsRemote(store); }

}  // namespace marcsift::api
