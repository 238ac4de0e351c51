// Previews of changes, and the one route that writes.
#include <fmt/format.h>

#include "marcsift/api/check.h"
#include "marcsift/api/show.h"
#include "marcsift/api/status.h"
#include "marcsift/api/summaries.h"
#include "web/call.h"
#include "web/refusal.h"

namespace marcsift::web {
namespace {

constexpr std::int64_t kPreviewedRecords = 100;

// `Request` has an EditTarget.
template <typename Request>
Json PreviewOfEdit(Call& call, const Request& request,
                   api::EditResult (*operation)(const Request&, const Context&), const std::string& command) {
  Preview preview = call.BeginPreview();
  Request rehearsal = request;
  rehearsal.target.dry_run = true;
  rehearsal.target.samples = kPreviewedRecords;
  const api::EditResult result = operation(rehearsal, call.context);
  preview.apply = [request, operation](Call& later) {
    return Json::Object({{"summary", Json::OfText(api::SummaryJson(operation(request, later.context)))}});
  };
  return Json::Object({{"ticket", call.bench.previews.Keep(preview)},
                       {"state", preview.state},
                       {"summary", Json::OfText(api::SummaryJson(result))},
                       {"differences", Json::Array(result.samples, DifferenceJson)},
                       {"command", command}});
}

Json PreviewChange(Call& call) {
  const api::EditRequest request = EditRequestOf(call);
  return PreviewOfEdit(call, request, api::Edit, EditCommandOf(call, request).text());
}

Json PreviewRecord(Call& call) {
  const api::RetypeRequest request{{.source = {call.bench.store}},
                                   call.arguments.Number("id", kLargestNumber),
                                   call.arguments.Text("text"),
                                   call.arguments.Text("original")};
  const std::string there = call.Command("export")
                                .Word(fmt::format("records where id = {}", request.id))
                                .Option("-o", "record.mrk")
                                .text();
  const std::string back = call.Command("import").Word("record.mrk").Option("--match", "001").text();
  return PreviewOfEdit(call, request, api::Retype,
                       there + "\n# Change record.mrk in an editor, and then:\n" + back);
}

Json TotalsJson(const api::CheckResult& result) {
  return Json::Object({{"errors", result.errors},
                       {"warnings", result.warnings},
                       {"notices", result.notices},
                       {"waived", result.waived}});
}

Json PreviewProfile(Call& call) {
  Preview preview = call.BeginPreview();
  api::CheckRequest request{.source = {call.bench.store}};
  const api::CheckResult before = api::Check(request, call.context);
  const std::vector<std::string>& profiles = request.source.reading.profile.profiles =
      call.Files("profile", api::BuiltInProfileNames());
  const api::CheckResult after = api::Check(request, call.context);
  request.save = true;
  preview.apply = [request](Call& later) {
    return Json::Object({{"summary", TotalsJson(api::Check(request, later.context))}});
  };
  return Json::Object(
      {{"ticket", call.bench.previews.Keep(preview)},
       {"state", preview.state},
       {"before", TotalsJson(before)},
       {"summary", TotalsJson(after)},
       {"command", call.Command("check").Option("--profile", profiles).Flag("--save", true).text()}});
}

Json ApplyPreview(Call& call) {
  if (call.bench.options.is_read_only)
    throw Refusal(HttpStatus::kForbidden, "the workbench was started with --read-only");
  const Preview preview = call.bench.previews.Find(call.arguments.Text("ticket"));
  const auto held = call.bench.folder.Hold();
  const Preview now = call.BeginPreview();
  if (now.state != preview.state || now.replacements != preview.replacements) {
    throw Error(ErrorKind::kOutdated, {},
                fmt::format("{} has changed since the preview; nothing was changed",
                            now.state != preview.state ? "the store" : "an upload"),
                {"preview it again"});
  }
  // Another command may still get in first, which the operation finds once it has the store to itself.
  call.context.required_state = preview.state;
  call.writable.push_back(call.bench.store);
  return preview.apply(call);
}

}  // namespace

api::EditRequest EditRequestOf(const Call& call) {
  const Arguments& given = call.arguments;
  return {{.source = call.Source(), .name = given.Text("name")},
          {given.Texts("ready"), call.File("file"), given.Texts("changes"), given.Flag("stamp")}};
}

CommandLine EditCommandOf(const Call& call, const api::EditRequest& request) {
  CommandLine command = call.Command("edit");
  for (const std::string& change : request.changes.changes) command.Word(change);
  command.Option("--ready", request.changes.ready)
      .Option("--file", request.changes.file)
      .Flag("--stamp", request.changes.stamp)
      .Option("--name", request.target.name)
      .Option("--authorities", request.target.source.reading.authorities);
  return command;
}

std::vector<std::string> EditMembers() {
  return {"changes", "ready", "file", "stamp", "name", "authorities"};
}

std::vector<Route> ChangingRoutes() {
  return {{"preview/change", PreviewChange, EditMembers()},
          {"preview/record", PreviewRecord, {"id", "text", "original"}},
          {"preview/profile", PreviewProfile, {"profile"}},
          {"apply", ApplyPreview, {"ticket"}}};
}

}  // namespace marcsift::web
