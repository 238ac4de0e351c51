#include "marcsift/api/page.h"
#include "web/call.h"

namespace marcsift::web {
namespace {

constexpr std::string_view kUnitNames[] = {"record", "field", "row"};

Json AnswerRead(Call& call) {
  const api::ReadingResult result =
      api::ReadText({call.bench.store, call.arguments.Text("text")}, call.context);
  return Json::Object({{"outline", result.outline}, {"selection", result.selection}});
}

Json AnswerRows(Call& call) {
  const api::PageRequest request{call.Source(), call.arguments.Text("question"),
                                 call.arguments.Number("offset", kLargestNumber),
                                 call.arguments.Number("limit", kMostRowsInReply, api::PageRequest().limit)};
  const api::PageResult page = api::Page(request, call.context);
  return Json::Object(
      {{"unit", kUnitNames[static_cast<std::size_t>(page.unit)]},
       {"is_survey", page.is_survey},
       {"columns", Json::Array(page.columns,
                               [](const api::PageColumn& column) {
                                 return Json::Object({{"name", column.name}, {"value", column.value}});
                               })},
       {"rows", Json::Array(page.rows,
                            [](const api::PageRow& row) {
                              return Json::Object({{"cells", row.cells}, {"record", row.record}});
                            })},
       {"has_more", page.has_more},
       {"selection", page.selection},
       {"output", page.output},
       {"order", page.order},
       {"command", call.Command("query")
                       .Word(request.question)
                       .Option("--authorities", request.source.reading.authorities)
                       .text()}});
}

Json AnswerCount(Call& call) {
  return Json::Object(
      {{"count",
        api::Query({.source = call.Source(), .question = call.arguments.Text("question"), .count = true},
                   call.context)
            .rows}});
}

Json AnswerDrill(Call& call) {
  return Json::Object({{"question", api::DrillDown({call.Source(), call.arguments.Text("question"),
                                                    call.arguments.Cells("cells")},
                                                   call.context)}});
}

}  // namespace

std::vector<Route> AskingRoutes() {
  return {{"read", AnswerRead, {"text"}},
          {"rows", AnswerRows, {"question", "offset", "limit", "authorities"}},
          {"count", AnswerCount, {"question", "authorities"}},
          {"drill", AnswerDrill, {"question", "cells", "authorities"}}};
}

}  // namespace marcsift::web
