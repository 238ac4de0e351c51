#include "web/call.h"

#include <algorithm>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/wording.h"
#include "marcsift/api/status.h"

namespace marcsift::web {
namespace {

// The text in pieces, of which every second one is marked.
Json PiecesJson(const api::EditSample::Line& line) {
  Json pieces = Json::OfText("[]");
  std::size_t done = 0;
  for (const auto& [begin, end] : line.marks) {
    pieces.Append(Slice(line.text, done, begin - done));
    pieces.Append(Slice(line.text, begin, end - begin));
    done = end;
  }
  pieces.Append(Slice(line.text, done));
  return pieces;
}

}  // namespace

CommandLine::CommandLine(std::string_view command, const std::string& store)
    : text_("marcsift " + std::string(command)) {
  Word(store);
}

CommandLine& CommandLine::Word(const std::string& word) {
  if (!word.empty()) text_.append(" ").append(ShellQuoted(word));
  return *this;
}

CommandLine& CommandLine::Option(std::string_view name, const std::string& value) {
  return Flag(name, !value.empty()).Word(value);
}

CommandLine& CommandLine::Option(std::string_view name, const std::vector<std::string>& values) {
  for (const std::string& value : values) Option(name, value);
  return *this;
}

CommandLine& CommandLine::Flag(std::string_view name, bool is_set) {
  if (is_set) text_.append(" ").append(name);
  return *this;
}

Call::Call(Bench& shared, Arguments given) : bench(shared), arguments(std::move(given)) {
  context.threads = bench.options.threads;
  context.wait_seconds = bench.options.wait_seconds;
  context.on_note = [this](NoteKind kind, const std::string& text) {
    notes.Append(Json::Object({{"kind", kind == NoteKind::kRemark ? "remark" : "problem"}, {"text", text}}));
  };
  context.may_use = [this](const std::string& path, FileUse use) {
    return std::ranges::count(writable, path) > 0 ||
           (use == FileUse::kRead && (path == bench.store || bench.folder.HasUpload(path)));
  };
}

api::Source Call::Source() const { return {bench.store, {.authorities = Files("authorities")}}; }

std::vector<std::string> Call::Files(const std::string& member,
                                     const std::vector<std::string>& keywords) const {
  std::vector<std::string> names = arguments.Texts(member);
  std::erase(names, "");
  for (const std::string& name : names) {
    if (!bench.folder.HasUpload(name) && std::ranges::count(keywords, ToLower(name)) == 0)
      throw Error(ErrorKind::kForbidden, {name}, "no file of this name was uploaded");
  }
  return names;
}

std::string Call::File(const std::string& member) const {
  Files(member);
  return arguments.Text(member);
}

Preview Call::BeginPreview() const {
  return {api::Status({bench.store}, context).state, bench.folder.replacements()};
}

std::shared_ptr<ResultFile> Call::NewResult() {
  std::shared_ptr<ResultFile> file = bench.folder.NewResult();
  writable.push_back(file->path());
  return file;
}

Json Call::Offer(std::shared_ptr<ResultFile> file, const std::string& name) const {
  return Json::Object(
      {{"name", name}, {"url", "/api/downloads/" + bench.folder.Offer(std::move(file), name)}});
}

Json DifferenceJson(const api::EditSample& sample) {
  const char* fate = sample.is_added ? "added" : "replaced";
  return Json::Object({{"id", sample.id},
                       {"control_number", sample.control_number},
                       {"title", sample.title},
                       {"fate", sample.is_deleted ? "deleted" : fate},
                       {"lines", Json::Array(sample.lines, [](const api::EditSample::Line& line) {
                          return Json::Object({{"is_added", line.is_added}, {"pieces", PiecesJson(line)}});
                        })}});
}

}  // namespace marcsift::web
