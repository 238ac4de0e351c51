// What the pages need to know of the workbench and the store as a whole.
#include <filesystem>

#include "marcsift/api/health.h"
#include "marcsift/api/page.h"
#include "marcsift/api/status.h"
#include "marcsift/api/words.h"
#include "web/call.h"

namespace marcsift::web {
namespace {

constexpr std::string_view kReachNames[] = {"none", "some", "all"};

Json AnswerStatus(Call& call) {
  const api::StatusResult status = api::Status({call.bench.store}, call.context);
  return Json::Object(
      {{"store", api::IsAddress(call.bench.store)
                     ? call.bench.store
                     : std::filesystem::path(call.bench.store).filename().string()},
       {"state", status.state},
       {"profiles", status.profiles},
       {"is_read_only", call.bench.options.is_read_only},
       {"uploads", Json::Array(call.bench.folder.Uploads(),
                               [](const auto& upload) {
                                 return Json::Object({{"name", upload.first}, {"bytes", upload.second}});
                               })},
       {"version", MARCSIFT_VERSION}});
}

Json AnswerChoices(Call& /*call*/) {
  return Json::Object(
      {{"row_formats", api::RowFormatNames()},
       {"record_formats", api::RecordFormatNames()},
       {"readable_formats", api::ReadableFormatNames()},
       {"profiles", api::BuiltInProfileNames()},
       {"questions", Json::Array(api::ReadyQuestions(),
                                 [](const api::ReadyQuestion& ready) {
                                   return Json::Object({{"topic", ready.topic},
                                                        {"name", ready.name},
                                                        {"question", ready.question}});
                                 })},
       {"changes", Json::Array(api::ReadyChanges(), [](const api::ReadyChange& ready) {
          return Json::Object({{"name", ready.name}, {"summary", ready.summary}, {"text", ready.text}});
        })}});
}

Json AnswerWords(Call& call) {
  const api::WordsResult result = api::Words({call.bench.store}, call.context);
  Json labels = Json::Object({});
  for (const auto& [word, label] : result.labels) labels.Add(word, label);
  return Json::Object({{"words", result.words}, {"labels", labels}});
}

Json BarJson(const api::HealthBar& bar) {
  return Json::Object({{"label", bar.label}, {"records", bar.records}, {"question", bar.question}});
}

Json ProblemJson(const api::HealthProblem& problem) {
  return Json::Object({{"rule", problem.rule},
                       {"severity", NameOf(problem.severity)},
                       {"tag", problem.tag},
                       {"tag_name", problem.tag_name},
                       {"records", problem.records},
                       {"example", problem.example},
                       {"explanation", problem.explanation},
                       {"usual_fix", problem.usual_fix},
                       {"question", problem.question},
                       {"fixes", kReachNames[static_cast<std::size_t>(problem.reach)]},
                       {"change", problem.change}});
}

Json AnswerHealth(Call& call) {
  const std::string batch = call.arguments.Text("batch");
  const api::HealthResult result = api::Health({call.bench.store, batch}, call.context);
  return Json::Object(
      {{"records", result.records},
       {"waived", result.waived},
       {"health", Json::Array(result.health, BarJson)},
       {"problems", Json::Array(result.problems, ProblemJson)},
       {"safe_fixes", result.safe_fixes},
       {"charts",
        Json::Array(
            result.charts,
            [](const api::HealthChart& chart) {
              return Json::Object({{"title", chart.title}, {"bars", Json::Array(chart.bars, BarJson)}});
            })},
       {"command", call.Command("report").Option("--batch", batch).Option("-o", "report.html").text()}});
}

}  // namespace

std::vector<Route> OverviewRoutes() {
  return {{"status", AnswerStatus},
          {"choices", AnswerChoices},
          {"words", AnswerWords},
          {"health", AnswerHealth, {"batch"}}};
}

}  // namespace marcsift::web
