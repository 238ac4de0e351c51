#include "marcsift/api/show.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/open_source.h"
#include "api/plain_values.h"
#include "api/samples.h"
#include "base/text/utf8.h"
#include "edit/retyping.h"
#include "marc/headings.h"
#include "marc/linkage.h"
#include "marc/text/unicode.h"
#include "store/finding_reader.h"
#include "store/history.h"
#include "validate/fixes.h"
#include "validate/gloss.h"

namespace marcsift::api {
namespace {

constexpr std::string_view kLinkingTags = "760-787,800,810,811,830";

ShownField ShownFieldOf(const validate::Profile& profile, const marc::Record& record,
                        const marc::Field& field, std::int64_t number) {
  static const marc::TagSet kLinking = marc::TagSet::Parse(kLinkingTags).value();
  const marc::Kind kind = marc::KindOf(record);
  const validate::FieldGloss gloss = validate::GlossOf(profile, record, field);
  ShownField shown{number,
                   std::string(field.tag.text()),
                   gloss.label,
                   field.is_control ? "" : std::string{field.ind1, field.ind2},
                   std::string(field.value),
                   kind == marc::Kind::kHoldings && field.tag == query::kHoldingsLinkTag};
  for (std::size_t i = 0; i < field.subfields.size(); ++i) {
    const auto& [code, value] = field.subfields[i];
    shown.subfields.push_back(
        {ToUtf8(code), std::string(value), gloss.subfields[i],
         code == 'w' && kind == marc::Kind::kBibliographic && kLinking.Contains(marc::RegularTag(field))});
  }
  for (const validate::CodeGloss& code : gloss.codes)
    shown.codes.push_back({code.part, code.label, code.value, code.meaning});
  const std::optional<marc::Linkage> pair =
      field.tag == marc::kAlternateTag ? marc::PairOf(field) : std::nullopt;
  if (!pair || pair->occurrence == 0) return shown;
  const auto partner = std::ranges::find_if(record.fields(), [&pair](const marc::Field& other) {
    return other.tag == pair->tag && marc::PairOf(other) == pair;
  });
  if (partner != record.fields().end()) shown.partner = partner - record.fields().begin() + 1;
  return shown;
}

ShownFinding ShownFindingOf(const marc::Finding& finding, store::RecordId id) {
  const marc::Place& place = finding.place;
  validate::FixTally tally;
  tally.Add(finding.rule, place.tag.text(), place.part, 1);
  const std::string rows =
      place.field_no > 0 && place.tag.number() >= 0 ? fmt::format("all {}", place.tag.text()) : "records";
  return {FindingAsValues(finding), place.part,
          tally.findings > 0 ? fmt::format("{} where id = {} then fix {}", rows, id, finding.rule) : ""};
}

std::vector<ShownStep> StepsOf(const store::Store& store, store::RecordId id,
                               const std::vector<store::VersionOfRecord>& versions) {
  std::vector<ShownStep> steps;
  const auto add = [&](store::BatchId batch, EditSample difference) {
    const store::Batch found = store::FindBatch(store, std::to_string(batch));
    steps.insert(steps.begin(), {batch, found.name, found.loaded_at, std::move(difference)});
  };
  store::RecordFetcher earlier(store.db());
  store::RecordFetcher later(store.db());
  add(versions.front().batch, {.id = id, .is_added = true});
  for (std::size_t i = 1; i < versions.size(); ++i)
    add(versions[i].batch, SampleOf(batch::Difference(id, &earlier.Fetch(versions[i - 1].where).record,
                                                      &later.Fetch(versions[i].where).record)));
  if (versions.back().retired_by != 0) add(versions.back().retired_by, {.id = id, .is_deleted = true});
  return steps;
}

}  // namespace

ShowResult Show(const ShowRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    const std::vector<store::VersionOfRecord> versions = store::VersionsOf(*store, request.id);
    if (versions.empty()) throw BadRequest(fmt::format("there is no record with id {}", request.id));
    const validate::Profile profile(batch::ChooseProfile(store.get(), {}));
    store::RecordFetcher fetcher(store->db());
    marc::Record scratch;
    const marc::Record& record = marc::InNfc(fetcher.Fetch(versions.back().where).record, scratch);
    const std::optional<marc::Material> material = marc::MaterialOf(record);
    ShowResult result{.control_number = std::string(marc::ControlNumber(record).value_or("")),
                      .title = marc::Title(record),
                      .kind = std::string(marc::Name(marc::KindOf(record))),
                      .material = std::string(material ? marc::Name(*material) : ""),
                      .is_deleted = versions.back().retired_by != 0,
                      .history = StepsOf(*store, request.id, versions),
                      .question = fmt::format("records where id = {}", request.id),
                      .linked_from = fmt::format("records with 004,{} linked to (records where id = {})",
                                                 kLinkingTags, request.id),
                      .text = edit::AsTypedText(record)};
    result.fields.push_back(ShownFieldOf(
        profile, record, {.tag = marc::kLeaderTag, .is_control = true, .value = record.leader()}, 0));
    for (const marc::Field& field : record.fields())
      result.fields.push_back(ShownFieldOf(profile, record, field, std::ssize(result.fields)));
    for (const marc::Finding& finding :
         store::FindingReader(store->db()).Of(versions.back().chunk, request.id)) {
      if (!finding.waived) result.findings.push_back(ShownFindingOf(finding, request.id));
    }
    return result;
  });
}

}  // namespace marcsift::api
