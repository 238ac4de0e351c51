#include "marcsift/api/import.h"

#include <fmt/format.h>

#include "api/authorities.h"
#include "api/change_set.h"
#include "api/file_reading.h"
#include "api/harvested_pages.h"
#include "api/open_source.h"
#include "api/row_output.h"
#include "api/samples.h"
#include "base/vocabulary.h"
#include "import/load.h"
#include "query/wording/understand.h"

namespace marcsift::api {

namespace {

void RequireSound(const ImportRequest& request, bool matches_anyway) {
  const std::string& path = request.store;
  if (request.files.empty()) throw Error(ErrorKind::kRequest, {path}, "there are no files to load");
  if (path == "-" || (import::IsVacant(path) ? !RecordFormatOf(path).empty() : !store::IsStore(path)))
    throw Error(ErrorKind::kRequest, {path}, std::string(store::kNotAStore));
  if (!request.match.empty() || matches_anyway) return;
  if (request.delete_matches || request.on_match || request.on_miss || !request.protect.empty()) {
    throw BadRequest(fmt::format("{}, {}, {} and {} need {}, such as {}, to find the stored records",
                                 NameOfSetting("delete_matches"), NameOfSetting("on_match"),
                                 NameOfSetting("on_miss"), NameOfSetting("protect"), NameOfSetting("match"),
                                 NameOfSetting("match", "001")));
  }
  if (request.trust_key || request.only_newer) {
    throw BadRequest(fmt::format("{} and {} need {}, such as {}, to find the stored records",
                                 NameOfSetting("trust_key"), NameOfSetting("only_newer"),
                                 NameOfSetting("match"), NameOfSetting("match", "isbn")));
  }
}

void TakeOptions(const ImportRequest& request, import::LoadOptions& options) {
  options.name = request.name;
  options.description = request.description;
  options.again = request.again;
  options.dry_run = request.dry_run;
  options.match = request.match;
  options.on_match = static_cast<import::OnMatch>(request.on_match.value_or(OnMatch::kReplace));
  options.on_miss = static_cast<import::OnMiss>(request.on_miss.value_or(OnMiss::kAdd));
  options.deletes_all = request.delete_matches;
  options.trusts_key = request.trust_key;
  options.only_newer = request.only_newer;
  options.joins = request.join;
  options.protect = request.protect;
  options.drop = ParseTags(NameOfSetting("drop"), request.drop);
  options.add = request.add;
  options.reject = request.reject;
  if (!request.on_set_aside) return;
  options.on_set_aside = [&request, tell = options.on_set_aside](const import::Outcome& outcome) {
    tell(outcome);
    request.on_set_aside({outcome.origin.file, outcome.origin.record_no, std::string(outcome.cause)});
  };
}

// Whether one of the texts has a word that needs authorities. The load itself reports any other mistake.
bool TestsHeadings(const std::vector<std::string>& questions, const std::string& start) {
  return std::ranges::any_of(questions, [&start](const std::string& question) {
    try {
      return query::Understand(ToLower(question).starts_with(start) ? question : start + question)
          .reads_authorities.has_value();
    } catch (const query::Mistake&) {
      return false;
    }
  });
}

query::Row FateRow(const import::Outcome& outcome) {
  using query::Cell;
  return {Cell::Text(outcome.origin.file),
          Cell::Number(outcome.origin.record_no),
          Cell::Text(outcome.control_number),
          Cell::Text(store::kFateNames[static_cast<std::size_t>(outcome.fate)]),
          outcome.record_id > 0 ? Cell::Number(outcome.record_id) : Cell(),
          Cell::Text(outcome.cause)};
}

LoadedRecord LoadedRecordOf(const import::Outcome& outcome) {
  return {outcome.origin.file, outcome.origin.record_no, static_cast<Fate>(outcome.fate),
          std::string(outcome.cause),
          outcome.difference != nullptr ? SampleOf(*outcome.difference)
                                        : EditSample{outcome.record_id, std::string(outcome.control_number),
                                                     std::string(outcome.title)}};
}

ImportResult ResultOf(const import::LoadSummary& summary) {
  ImportResult result{.batch = summary.batch,
                      .name = summary.name,
                      .read = summary.fates.read(),
                      .added = summary.fates[store::Fate::kAdded],
                      .replaced = summary.fates[store::Fate::kReplaced],
                      .unchanged = summary.fates[store::Fate::kUnchanged],
                      .skipped = summary.fates[store::Fate::kSkipped],
                      .deleted = summary.fates[store::Fate::kDeleted],
                      .set_aside = summary.fates[store::Fate::kSetAside],
                      .with_errors = summary.with_errors,
                      .with_warnings = summary.with_warnings,
                      .waived = summary.waived,
                      .would_be_empty = summary.edits.would_be_empty};
  for (const auto& [rule, count] : summary.by_rule)
    result.findings[rule] = {static_cast<Severity>(count.severity), count.findings};
  return result;
}

}  // namespace

ImportResult Import(const ImportRequest& request, const Context& context) {
  return ImportPages(request, std::nullopt, context);
}

ImportResult ImportPages(const ImportRequest& request, const std::optional<store::Harvest>& harvest,
                         const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    request.dry_run ? session.Reads(request.store) : session.Changes(request.store);
    RequireSound(request, harvest && harvest->IsOai());
    for (const std::string& input : request.other_inputs) session.Reserve(input);
    FileReading reading(session, request.files, request.reading);
    TakeOptions(request, reading.options());
    reading.options().harvest = harvest;
    const std::vector<query::NamedQuestion>& changes = reading.options().changes =
        TextsOf(session, request.changes);
    reading.options().stamp = StampOf(request.changes);
    bool reads_authorities = TestsHeadings(request.reject, "") || TestsHeadings(request.protect, "all ");
    if (!changes.empty()) {
      const batch::Checks checks = ChecksFor(session, {request.store, request.reading});
      const edit::Changes read(changes, checks.house_rules, session.lists());
      RemarkOnChanges(session, read);
      reads_authorities = reads_authorities || read.ReadsAuthorities();
    }
    if (reads_authorities && store::IsStore(request.store)) {
      OpenSource(session, {request.store, {.authorities = request.reading.authorities}}, {})
          .NeedAuthorities();
    } else if (reads_authorities) {
      LoadAuthorities(session, request.reading.authorities, nullptr);
    }
    std::optional<RowOutput> fates;
    if (request.list)
      fates.emplace(session, *request.list).writer().Begin({"file", "record", "001", "fate", "id", "cause"});
    if (request.list || request.on_record) {
      reading.options().describes_outcomes = request.on_record != nullptr;
      reading.options().on_outcome = [&](const import::Outcome& outcome) {
        if (fates) fates->writer().Write(FateRow(outcome));
        if (request.on_record) request.on_record(LoadedRecordOf(outcome));
      };
    }
    reading.Start(!fates || request.on_record != nullptr);
    const import::LoadSummary summary = import::Import(request.store, reading.options());
    reading.Finish(NameOfSetting("list") + " shows each record's fate");
    if (fates) {
      fates->writer().End();
      fates->Finish();
    }
    for (const std::string& notice : summary.notices) session.Remark(notice);
    for (const std::string& note : summary.would_be_empty) session.Problem(note);
    if (!changes.empty()) RemarkOnTally(session, summary.edits);
    return ResultOf(summary);
  });
}

}  // namespace marcsift::api
