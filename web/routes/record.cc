#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "marcsift/api/describe.h"
#include "marcsift/api/show.h"
#include "web/call.h"

namespace marcsift::web {
namespace {

Json FieldJson(const api::ShownField& field) {
  return Json::Object(
      {{"number", field.number},
       {"tag", field.tag},
       {"label", field.label},
       {"indicators", field.indicators},
       {"value", field.value},
       {"is_link", field.is_link},
       {"partner", field.partner},
       {"subfields", Json::Array(field.subfields,
                                 [](const api::ShownSubfield& subfield) {
                                   return Json::Object({{"code", subfield.code},
                                                        {"value", subfield.value},
                                                        {"label", subfield.label},
                                                        {"is_link", subfield.is_link}});
                                 })},
       {"codes", Json::Array(field.codes, [](const api::ShownCode& code) {
          return Json::Object(
              {{"part", code.part}, {"label", code.label}, {"value", code.value}, {"meaning", code.meaning}});
        })}});
}

Json FindingJson(const api::ShownFinding& shown) {
  const Finding& finding = shown.finding;
  return Json::Object({{"rule", finding.rule},
                       {"severity", NameOf(finding.severity)},
                       {"tag", finding.tag},
                       {"field_no", finding.field_no},
                       {"subfield_no", finding.subfield_no},
                       {"part", shown.part},
                       {"message", finding.message},
                       {"fix", shown.fix}});
}

Json StepJson(const api::ShownStep& step) {
  return Json::Object({{"batch", step.batch},
                       {"name", step.name},
                       {"loaded_at", step.loaded_at},
                       {"difference", DifferenceJson(step.difference)}});
}

Json AnswerRecord(Call& call) {
  const api::ShowResult record =
      api::Show({call.bench.store, call.arguments.Number("id", kLargestNumber)}, call.context);
  return Json::Object(
      {{"control_number", record.control_number},
       {"title", record.title},
       {"kind", record.kind},
       {"material", record.material},
       {"is_deleted", record.is_deleted},
       {"fields", Json::Array(record.fields, FieldJson)},
       {"findings", Json::Array(record.findings, FindingJson)},
       {"history", Json::Array(record.history, StepJson)},
       {"question", record.question},
       {"linked_from", record.linked_from},
       {"text", record.text},
       {"command", call.Command("export").Word(record.question).Option("--format", "text").text()}});
}

Json AnswerLink(Call& call) {
  return Json::Object(
      {{"ids", api::FollowLink({call.bench.store, call.arguments.Text("tag"), call.arguments.Text("link")},
                               call.context)}});
}

Json AnswerDescribe(Call& call) {
  const std::string kind = call.arguments.Text("kind");
  const api::DescribeRequest request{.subject = call.arguments.Text("subject"),
                                     .kind = EnumNamed<api::RecordKind>(api::kRecordKindNames, kind),
                                     .store = call.bench.store};
  if (!kind.empty() && !request.kind) throw BadRequest("there is no kind of record " + Quoted(kind));
  return Json::Object({{"text", api::Describe(request, call.context).text}});
}

}  // namespace

std::vector<Route> RecordRoutes() {
  return {{"record", AnswerRecord, {"id"}},
          {"link", AnswerLink, {"tag", "link"}},
          {"describe", AnswerDescribe, {"subject", "kind"}}};
}

}  // namespace marcsift::web
