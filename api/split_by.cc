#include "api/split_by.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/io/file_source.h"
#include "base/io/platform.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "output/file_names.h"
#include "query/language/parser.h"

namespace marcsift::api {
namespace {

// More are a sign of the wrong value, such as a title.
constexpr std::size_t kMostSplitFiles = 10'000;

bool NamesFolder(const std::string& path) {
  std::error_code error;
  return !std::filesystem::path(path).has_filename() || std::filesystem::is_directory(path, error);
}

}  // namespace

SplitBy::SplitBy(const ExportRequest& request)
    : question_("records show id, each " + request.split_by), path_(request.path) {
  const std::string setting = NameOfSetting("split_by");
  if (request.split) throw BadRequest(fmt::format("give either {} or {}", NameOfSetting("split"), setting));
  if (path_.empty() || path_ == kStandardStream)
    throw BadRequest(fmt::format("{} needs {} to name the files by", setting, NameOfSetting("path", "FILE")));
  std::vector<std::string> hints;
  try {
    const query::Question question = query::Parse(question_);
    if (question.show.size() == 2 && question.sort_by.empty()) return;
  } catch (const query::Mistake& mistake) {
    hints = mistake.hints();
  }
  throw BadRequest(fmt::format("{} takes one value, such as '773$t', material or language, not {}", setting,
                               Quoted(request.split_by)),
                   hints);
}

void SplitBy::Divide(OpenSource& source, const Session& session, const query::RecordSet* selected,
                     output::ExportOptions& options) {
  std::map<std::optional<std::string>, std::uint32_t> numbers;
  std::vector<output::Partition::Member>& members = partition_.members;
  const query::Listing listing = query::Engine::RowsOf(source.Ask(question_));
  source.engine().ForEachRow(
      listing, std::nullopt, [] {},
      [&](const query::Row& row) {
        const store::RecordId id = row[0].AsNumber();
        if (selected != nullptr && !selected->at(static_cast<std::size_t>(id))) return true;
        const std::string_view text = Trim(row[1].text);
        const auto [entry, is_new] =
            numbers.try_emplace(text.empty() ? std::nullopt : std::optional<std::string>(text),
                                static_cast<std::uint32_t>(values_.size()));
        if (is_new) values_.push_back(entry->first);
        members.emplace_back(id, entry->second);
        return values_.size() <= kMostSplitFiles;
      });
  if (values_.size() > kMostSplitFiles) {
    throw BadRequest(fmt::format("{} would write more than {} files", NameOfSetting("split_by"),
                                 WithCommas(kMostSplitFiles)),
                     {"select fewer records with a question, or split by a value that more of them share"});
  }
  if (members.empty()) session.Remark("no record is selected, so no file is written");
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());

  // A blank beside another value does not make a record one with none.
  std::vector<output::Partition::Member> kept;
  std::int64_t in_several = 0;
  for (auto first = members.begin(); first != members.end();) {
    const auto end =
        std::find_if(first, members.end(), [&](const auto& next) { return next.first != first->first; });
    const std::size_t before = kept.size();
    std::copy_if(first, end, std::back_inserter(kept),
                 [&](const auto& member) { return values_[member.second] || end - first == 1; });
    if (kept.size() > before + 1) ++in_several;
    first = end;
  }
  members = std::move(kept);
  if (in_several > 0)
    session.Remark(Counted(in_several, "record has", "records have") +
                   " several values, and each value's file gets a copy");
  for (const std::string& name : output::NamesForFiles(values_))
    partition_.paths.push_back(PathFor(name, *options.format));
  options.partition = &partition_;
  if (partition_.paths.empty() || !NamesFolder(path_)) return;
  session.Writes(partition_.paths.front());
  std::error_code error;  // Writing the first file names it.
  std::filesystem::create_directory(UsablePath(path_), error);
}

std::string SplitBy::PathFor(const std::string& name, const marc::Format& format) const {
  std::filesystem::path path = path_;
  if (NamesFolder(path_)) return (path / fmt::format("{}.{}", name, format.name)).string();
  return path.replace_filename(fmt::format("{}-{}{}", path.stem().string(), name, path.extension().string()))
      .string();
}

std::vector<ExportPart> SplitBy::PartsOf(const output::ExportSummary& summary) const {
  std::vector<ExportPart> parts;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (summary.written_to_parts[i] > 0)
      parts.push_back({partition_.paths[i], values_[i], summary.written_to_parts[i]});
  }
  return parts;
}

}  // namespace marcsift::api
