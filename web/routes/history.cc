#include "marcsift/api/batches.h"
#include "marcsift/api/diff.h"
#include "marcsift/api/undo.h"
#include "web/call.h"

namespace marcsift::web {
namespace {

Json AnswerBatches(Call& call) {
  std::string rows;
  call.context.sink.write = [&rows](std::string_view text) { rows += text; };
  api::Batches({call.bench.store, {.format = "json"}}, call.context);
  return Json::Object({{"batches", Json::OfText(rows)}, {"command", call.Command("batches").text()}});
}

Json AnswerDifferences(Call& call) {
  const api::DiffPageRequest request{
      call.bench.store, call.arguments.Text("batch"), call.arguments.Number("offset", kLargestNumber),
      call.arguments.Number("limit", kMostRowsInReply, api::DiffPageRequest().limit)};
  const api::DiffPageResult page = api::DiffPage(request, call.context);
  return Json::Object({{"total", page.total},
                       {"differences", Json::Array(page.records, DifferenceJson)},
                       {"command", call.Command("diff").Word(request.batch).text()}});
}

Json UndoJson(const api::UndoResult& result) {
  return Json::Object({{"batch", result.batch}, {"removed", result.removed}, {"restored", result.restored}});
}

Json PreviewUndo(Call& call) {
  Preview preview = call.BeginPreview();
  const api::UndoResult result =
      api::Undo({call.bench.store, call.arguments.Text("batch"), true}, call.context);
  const api::UndoRequest request{call.bench.store, std::to_string(result.batch)};
  preview.apply = [request](Call& later) {
    return Json::Object({{"summary", UndoJson(api::Undo(request, later.context))}});
  };
  return Json::Object({{"ticket", call.bench.previews.Keep(preview)},
                       {"state", preview.state},
                       {"summary", UndoJson(result)},
                       {"command", call.Command("undo").Word(request.batch).text()}});
}

}  // namespace

std::vector<Route> HistoryRoutes() {
  return {{"batches", AnswerBatches},
          {"differences", AnswerDifferences, {"batch", "offset", "limit"}},
          {"preview/undo", PreviewUndo, {"batch"}}};
}

}  // namespace marcsift::web
