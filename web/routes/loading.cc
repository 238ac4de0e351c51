#include <algorithm>
#include <filesystem>
#include <fstream>

#include "base/error.h"
#include "base/io/output.h"
#include "base/overloaded.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "marcsift/api/recipe.h"
#include "marcsift/api/summaries.h"
#include "web/call.h"

namespace marcsift::web {
namespace {

using Texts = std::vector<std::string>;

// A member of the request, which has the name of an option of `import`.
struct LoadMember {
  std::string name;
  std::variant<bool*, std::string*, Texts*> target;
  std::optional<Texts> keywords = {};  // Set if it names uploads: what else it may name.

  std::string OptionName() const { return ReplaceAll(name, "_", "-"); }
};

struct LoadForm {
  std::vector<LoadMember> Members() {
    api::Reading& reading = request.reading;
    return {{"match", &match},
            {"on_match", &on_match},
            {"on_miss", &on_miss},
            {"protect", &request.protect},
            {"delete", &request.delete_matches},
            {"trust_key", &request.trust_key},
            {"only_newer", &request.only_newer},
            {"join", &request.join},
            {"drop", &request.drop},
            {"add", &request.add},
            {"reject", &request.reject},
            {"name", &request.name},
            {"again", &request.again},
            {"ready", &request.changes.ready},
            {"edit_file", &request.changes.file, Texts()},
            {"edit", &request.changes.changes},
            {"stamp", &request.changes.stamp},
            {"from", &reading.from},
            {"template", &reading.record_template, Texts{"kbart"}},
            {"encoding", &reading.encoding},
            {"authorities", &reading.authorities, Texts()},
            {"profile", &reading.profile.profiles, api::BuiltInProfileNames()},
            {"edition", &reading.profile.edition},
            {"schema", &reading.profile.schema, Texts{"none"}}};
  }

  api::ImportRequest request;
  Texts match;
  std::string on_match;
  std::string on_miss;
};

template <typename Enum, typename Names>
std::optional<Enum> ChoiceNamed(const std::string& member, const Names& names, const std::string& name) {
  const std::optional<Enum> choice = EnumNamed<Enum>(names, ToLower(name));
  if (!choice && !name.empty())
    throw BadRequest(Quoted(member) + " takes " + Alternatives({std::begin(names), std::end(names)}));
  return choice;
}

// Also writes the request's files and options into `command`.
api::ImportRequest ImportRequestOf(const Call& call, CommandLine& command) {
  LoadForm form{{.store = call.bench.store, .files = call.Files("files")}};
  for (const std::string& file : form.request.files) command.Word(file);
  const std::size_t options_start = command.text().size() + 1;
  for (const LoadMember& member : form.Members()) {
    if (member.keywords) call.Files(member.name, *member.keywords);
    const std::string option = "--" + member.OptionName();
    std::visit(
        Overloaded{
            [&](bool* flag) { command.Flag(option, *flag = call.arguments.Flag(member.name)); },
            [&](std::string* text) { command.Option(option, *text = call.arguments.Text(member.name)); },
            [&](Texts* list) { command.Option(option, *list = call.arguments.Texts(member.name)); }},
        member.target);
  }
  api::ImportRequest& request = form.request;
  request.description = Slice(command.text(), options_start);
  for (const std::string& keys : form.match) {
    for (const std::string_view key : Split(keys, ',')) request.match.emplace_back(Trim(key));
  }
  request.on_match = ChoiceNamed<api::OnMatch>("on_match", api::kOnMatchNames, form.on_match);
  request.on_miss = ChoiceNamed<api::OnMiss>("on_miss", api::kOnMissNames, form.on_miss);
  return request;
}

// The file of fates has a line for each record: this mark, and then the record as JSON.
char MarkOf(api::Fate fate) { return static_cast<char>('0' + static_cast<int>(fate)); }

Json FateJson(const api::LoadedRecord& loaded) {
  return Json::Object({{"file", loaded.file},
                       {"record", loaded.record_no},
                       {"fate", api::kFateNames[static_cast<std::size_t>(loaded.fate)]},
                       {"cause", loaded.cause},
                       {"difference", DifferenceJson(loaded.record)}});
}

// Rejects are written as they arrived, so the name of a plain file tells their format.
std::string NameOfRejects(const std::string& file) {
  std::filesystem::path name = file;
  while (name.has_extension() && api::RecordFormatOf(name.string()).empty()) name = name.stem();
  return name.stem().string() + "-rejects" + (name.has_extension() ? name.extension().string() : ".dat");
}

Json Load(api::ImportRequest request, Call& call) {
  const std::shared_ptr<ResultFile> rejects = call.NewResult();
  request.reading.rejects = rejects->path();
  const api::ImportResult result = api::Import(request, call.context);
  return Json::Object(
      {{"summary", Json::OfText(api::SummaryJson(result))},
       {"rejects",
        result.set_aside > 0 ? call.Offer(rejects, NameOfRejects(request.files.front())) : Json()}});
}

Json PreviewLoad(Call& call) {
  Preview preview = call.BeginPreview();
  CommandLine command = call.Command("import");
  api::ImportRequest request = ImportRequestOf(call, command);
  preview.apply = std::bind_front(Load, request);
  preview.fates = call.NewResult();
  Output fates(preview.fates->path());
  request.dry_run = true;
  request.on_record = [&fates](const api::LoadedRecord& loaded) {
    fates.Write(MarkOf(loaded.fate) + FateJson(loaded).text() + '\n');
  };
  const api::ImportResult result = api::Import(request, call.context);
  fates.Finish();
  return Json::Object({{"ticket", call.bench.previews.Keep(preview)},
                       {"state", preview.state},
                       {"summary", Json::OfText(api::SummaryJson(result))},
                       {"command", command.text()}});
}

Json AnswerFates(Call& call) {
  const Preview preview = call.bench.previews.Find(call.arguments.Text("ticket"));
  if (!preview.fates) throw BadRequest("this preview is not of a load");
  const std::optional<api::Fate> wanted =
      ChoiceNamed<api::Fate>("fate", api::kFateNames, call.arguments.Text("fate"));
  const std::int64_t offset = call.arguments.Number("offset", kLargestNumber);
  const std::int64_t end = offset + call.arguments.Number("limit", kMostRowsInReply, 50);
  Json records = Json::OfText("[]");
  std::ifstream file(preview.fates->path(), std::ios::binary);
  std::int64_t seen = 0;
  for (std::string line; seen < end && std::getline(file, line);) {
    if ((!wanted || line.starts_with(MarkOf(*wanted))) && seen++ >= offset)
      records.Append(Json::OfText(line.substr(1)));
  }
  return Json::Object({{"records", records}});
}

Json ValueOfSetting(const api::RecipeSetting& setting, const LoadMember& member, const std::string& file) {
  const bool is_flag = std::holds_alternative<bool*>(member.target);
  const bool is_list = std::holds_alternative<Texts*>(member.target);
  if (is_flag != setting.truth.has_value() || (setting.is_list && !is_list))
    throw Error(ErrorKind::kRequest, {file, setting.line},
                setting.name + (is_flag ? " takes true or false" : " takes text in quotes"));
  if (is_flag) return setting.truth;
  return is_list ? Json(setting.values) : Json(setting.values.at(0));
}

Json AnswerRecipe(Call& call) {
  LoadForm form;
  const std::vector<LoadMember> members = form.Members();
  Texts names{"rejects", "wait"};
  for (const LoadMember& member : members) names.push_back(member.OptionName());
  const std::string file = call.File("file");
  Json settings = Json::Object({});
  for (const api::RecipeSetting& setting : api::ReadRecipe(file, names, call.context)) {
    const auto member = std::ranges::find(members, setting.name, &LoadMember::OptionName);
    if (member != members.end()) {
      settings.Add(member->name, ValueOfSetting(setting, *member, file));
    } else {
      call.context.on_note(NoteKind::kRemark, "the recipe's " + Quoted(setting.name) +
                                                  " is for the command line, and has no effect here");
    }
  }
  return Json::Object({{"settings", settings}});
}

}  // namespace

std::vector<Route> LoadingRoutes() {
  Texts members{"files"};
  for (LoadForm form; const LoadMember& member : form.Members()) members.push_back(member.name);
  return {{"preview/load", PreviewLoad, members},
          {"fates", AnswerFates, {"ticket", "fate", "offset", "limit"}},
          {"recipe", AnswerRecipe, {"file"}}};
}

}  // namespace marcsift::web
