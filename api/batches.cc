#include "marcsift/api/batches.h"

#include "api/row_output.h"
#include "store/remote.h"

namespace marcsift::api {

BatchesResult Batches(const BatchesRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    if (const auto& remote = store->db().remote; remote && request.set_aside)
      remote->remote().MirrorSetAside(store->db());
    RowOutput rows(session, request.rows);
    const query::Sql sql = request.set_aside ? query::SetAsideSql() : query::BatchesSql(rows.is_table());
    const BatchesResult result{output::WriteRows(*session.MakeEngine(*store), {sql}, rows.writer())};
    rows.Finish();
    return result;
  });
}

}  // namespace marcsift::api
