#include "marcsift/api/diff.h"

#include "api/difference_writer.h"
#include "api/samples.h"
#include "store/history.h"

namespace marcsift::api {

DiffResult Diff(const DiffRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    const store::Batch found = store::FindBatch(*store, request.batch);
    store::RequireHistory(found);
    RowOutput rows(session, request.rows);
    DifferenceWriter writer(rows, request.by_tag);
    DiffResult result;
    batch::ForEachChange(*store, found, [&](const batch::RecordChange& change) {
      StopIfCancelled(context.cancelled);
      if (!change.lines.empty()) ++result.records;
      writer.Write(change);
    });
    writer.End();
    rows.Finish();
    if (result.records == 0) session.Remark(found.Label() + " changed no record");
    return result;
  });
}

DiffPageResult DiffPage(const DiffPageRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    DiffPageResult result;
    batch::ForEachChange(
        *store, store::FindBatch(*store, request.batch),
        [&result](const batch::RecordChange& change) { result.records.push_back(SampleOf(change)); },
        [&] {
          StopIfCancelled(context.cancelled);
          return result.total++ >= request.offset && std::ssize(result.records) < request.limit;
        });
    return result;
  });
}

}  // namespace marcsift::api
