#include "marcsift/api/dedupe.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/edit_run.h"
#include "api/row_output.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "batch/duplicates/deduplication.h"
#include "batch/stranded_links.h"
#include "marc/formats/text.h"
#include "marc/headings.h"
#include "marc/text/unicode.h"
#include "query/wording/understand.h"

namespace marcsift::api {
namespace {

using DuplicatesGroup = batch::Deduplication::Group;

// In the order of Prefer.
constexpr std::string_view kPreferenceNames[] = {"first", "last", "newest", "fullest"};
constexpr std::size_t kGroupsSampled = 2;  // Of those with warnings, and as many of the others.
constexpr std::size_t kMembersSampled = 3;
constexpr std::size_t kGroupsNamedInWarning = 5;
constexpr std::int64_t kRefusalsNamed = 20;

std::vector<std::string> WarningsOf(const DuplicatesGroup& group) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < group.review.warnings.size(); ++i) {
    if (group.review.warnings[i]) warnings.emplace_back(batch::kGroupWarnings[i]);
  }
  const std::string& objection = group.refusal.empty() ? group.review.title_conflict : group.refusal;
  if (!objection.empty()) warnings.push_back(objection);
  return warnings;
}

bool IsKeptIn(const DuplicatesGroup& group, std::size_t place) {
  return !group.refusal.empty() || place == group.review.kept;
}

GroupSample SampleOfGroup(const DuplicatesGroup& group, store::RecordFetcher& fetcher) {
  GroupSample sample{group.members.front().id, std::ssize(group.members), !group.refusal.empty(),
                     WarningsOf(group)};
  std::vector<std::size_t> places{group.review.kept};
  for (std::size_t i = 0; i < group.members.size() && places.size() < kMembersSampled; ++i) {
    if (i != group.review.kept) places.push_back(i);
  }
  for (const std::size_t place : places) {
    const marc::Record& record = fetcher.Fetch(group.members[place].where).record;
    // The lengths are no difference.
    std::vector<std::string> fields{Printable(fmt::format("LDR/05-07 {}", record.leader().substr(5, 3)))};
    for (const marc::Field& field : record.fields())
      fields.push_back(Printable(marc::ToNfc(marc::text::Display(field))));
    sample.members.push_back({group.members[place].id, IsKeptIn(group, place), std::move(fields)});
  }
  return sample;
}

std::vector<GroupSample> SamplesOfGroups(const std::vector<DuplicatesGroup>& groups,
                                         store::RecordFetcher& fetcher) {
  std::vector<GroupSample> samples;
  std::size_t plain = 0;
  std::size_t warned = 0;
  for (const DuplicatesGroup& group : groups) {
    if ((WarningsOf(group).empty() ? plain : warned)++ < kGroupsSampled)
      samples.push_back(SampleOfGroup(group, fetcher));
  }
  return samples;
}

void WriteGroups(const Session& session, const RowTarget& target, const std::vector<DuplicatesGroup>& groups,
                 store::RecordFetcher& fetcher) {
  using query::Cell;
  RowOutput rows(session, target);
  rows.writer().Begin({"group", "size", "id", "001", "fate", "title", "warnings"});
  for (const DuplicatesGroup& group : groups) {
    StopIfCancelled(session.context().cancelled);
    const std::string warnings = Join(WarningsOf(group), "; ");
    for (std::size_t i = 0; i < group.members.size(); ++i) {
      const marc::Record& record = fetcher.Fetch(group.members[i].where).record;
      const char* fate = IsKeptIn(group, i) ? "kept" : "deleted";
      rows.writer().Write({Cell::Number(group.members.front().id), Cell::Number(std::ssize(group.members)),
                           Cell::Number(group.members[i].id),
                           Cell::Text(marc::ControlNumber(record).value_or("")),
                           Cell::Text(group.refusal.empty() ? fate : "left alone"),
                           Cell::Text(marc::ToNfc(marc::Title(record))), Cell::Text(warnings)});
    }
  }
  rows.writer().End();
  rows.Finish();
}

void RemarkOnGroups(const Session& session, const std::vector<DuplicatesGroup>& groups) {
  std::int64_t refused = 0;
  for (const DuplicatesGroup& group : groups) {
    if (group.refusal.empty() || ++refused > kRefusalsNamed) continue;
    session.Problem(fmt::format("the {} records of group {} are left alone, since {}{}",
                                WithCommas(std::ssize(group.members)), group.members.front().id,
                                group.refusal,
                                group.refusal == group.review.title_conflict
                                    ? "; if they are the same, add " + NameOfSetting("trust_key")
                                    : ""));
  }
  if (refused > kRefusalsNamed) {
    session.Problem(fmt::format("{} more groups are left alone; {} lists them",
                                WithCommas(refused - kRefusalsNamed), NameOfSetting("groups")));
  }
  for (std::size_t i = 0; i < std::size(batch::kGroupWarnings); ++i) {
    std::vector<std::string> named;
    std::int64_t count = 0;
    for (const DuplicatesGroup& group : groups) {
      if (!group.refusal.empty() || !group.review.warnings[i]) continue;
      if (++count <= std::int64_t{kGroupsNamedInWarning})
        named.push_back(std::to_string(group.members.front().id));
    }
    if (count == 0) continue;
    session.Remark(fmt::format(
        "{} {}: {} {}{}", Counted(count, "group has", "groups have"), batch::kGroupWarnings[i],
        count == 1 ? "group" : "groups", Join(named, ", "),
        count > std::ssize(named) ? " and more, which " + NameOfSetting("groups") + " lists" : ""));
  }
}

std::string DescriptionOf(const DedupeRequest& request) {
  std::vector<std::string> words{
      ShellQuoted(request.question),
      NameOfSetting("prefer", kPreferenceNames[static_cast<std::size_t>(request.prefer)])};
  if (request.merge) words.push_back(NameOfSetting("merge"));
  if (request.trust_key) words.push_back(NameOfSetting("trust_key"));
  return Join(words, " ");
}

}  // namespace

DedupeResult Dedupe(const DedupeRequest& request, const Context& context) {
  return InSession(context, request.target.source.path, [&](Session& session) {
    session.Reads(request.target.source.path);
    store::RefuseRemote(request.target.source.path, NameOfOperation("dedupe"));
    if (request.groups && !request.target.dry_run)
      throw BadRequest(fmt::format("{} needs {}", NameOfSetting("groups"), NameOfSetting("dry_run")));
    batch::KeyOfDuplicates(
        query::Understand(request.question, ChecksFor(session, request.target.source).house_rules));
    if (request.groups) session.Writes(request.groups->path);
    const batch::DedupeRules rules{static_cast<batch::Preference>(request.prefer), request.merge,
                                   request.trust_key};
    DedupeResult result;
    std::optional<batch::Deduplication> plan;
    const auto select = [&](OpenSource& source, bool gives_remarks) {
      query::Engine& engine = source.engine();
      batch::Duplicates duplicates =
          batch::FindDuplicates(engine, source.Ask(request.question), session.lists());
      if (gives_remarks && duplicates.with_placeholders > 0) {
        session.Remark(Counted(duplicates.with_placeholders, "record is", "records are") +
                       " in no group, since a placeholder such as 0000000000 or n/a joins nothing");
      }
      plan.emplace(engine, std::move(duplicates), rules);
      store::RecordFetcher& fetcher = engine.connection().fetcher();
      if (request.groups) WriteGroups(session, *request.groups, plan->groups(), fetcher);
      if (request.target.dry_run) result.samples = SamplesOfGroups(plan->groups(), fetcher);
      if (gives_remarks) RemarkOnGroups(session, plan->groups());
      return plan->AsSelection();
    };
    result.edit = RunEdit(
        session, {.target = request.target,
                  .name = request.target.name.empty() ? "dedupe" : request.target.name,
                  .description = DescriptionOf(request),
                  .own_selection = OwnSelection{request.question, batch::StrandedLinks::Tags(), select}});
    result.groups = std::ssize(plan.value().groups());
    result.left_alone =
        std::ranges::count_if(plan->groups(), [](const auto& group) { return !group.refusal.empty(); });
    result.relinked = plan->relinked();
    result.edit.selected -= plan->relinked_others();
    result.edit.changed -= plan->relinked_others();
    result.edit.problems += result.left_alone;
    return result;
  });
}

}  // namespace marcsift::api
