#include "marcsift/api/check.h"

#include <map>

#include "api/findings_filter.h"
#include "api/open_source.h"
#include "api/overview.h"
#include "api/row_output.h"
#include "batch/recheck.h"
#include "batch/remembered_profile.h"
#include "query/wording/understand.h"
#include "store/damaged.h"
#include "validate/fixes.h"

namespace marcsift::api {

namespace {

void Save(Session& session, const CheckRequest& request, const std::vector<std::string>& rules) {
  const std::string& path = request.source.path;
  session.Changes(path);
  // Mistakes are found before the store is opened for writing.
  const batch::ProfileChoice choice = session.Profile(request.source.reading.profile);
  const batch::Checks checks(batch::ChooseProfile(session.OpenStore(path).get(), choice), session.lists());
  query::Understand(request.question, checks.house_rules);
  for (const std::string& rule : rules) query::Resolve("records flagged " + rule, checks.house_rules);
  query::Watch watch(session.context().cancelled);
  watch.ReportTo([&session](const Progress& progress) { session.Report(progress); });
  batch::SaveFindings(path, checks, session.patience(), session.threads(), watch);
}

void AddTotals(query::Engine& engine, const query::ResolvedQuestion& question,
               const query::FindingsFilter& filter, CheckResult& result) {
  std::map<std::string, validate::FixTally> tallies;
  const query::Coverage coverage = query::Engine::CoverageOf(question);
  engine.ForEachRow(
      query::FindingTotalsSql(question.question, filter, coverage), coverage, [&](const query::Row& row) {
        const marc::Severity severity = store::Undamaged(marc::ParseSeverity(row[0].text));
        std::int64_t& milder = severity == marc::Severity::kWarning ? result.warnings : result.notices;
        std::int64_t& total = severity == marc::Severity::kError ? result.errors : milder;
        (row[1].AsNumber() != 0 ? result.waived : total) += row[2].AsNumber();
        if (row[1].AsNumber() == 0)
          tallies[std::string(row[3].text)].Add(row[3].text, row[4].text, row[5].text, row[2].AsNumber());
        return true;
      });
  for (const auto& [rule, tally] : tallies) {
    if (tally.findings > 0)
      result.fixable.push_back(
          {rule, tally.findings, tally.offer.reach == validate::FixReach::kAll, tally.offer.is_safe});
  }
}

void AddProfiles(OpenSource& opened, CheckResult& result) {
  const query::Engine& engine = opened.engine();
  const validate::ProfileSource source = batch::RememberedProfile(engine.store());
  for (const validate::NamedProfile& profile : source.profiles) result.profiles.push_back(profile.name);
  const std::int64_t version = batch::RulesVersionOf(engine.store());
  result.has_older_rules = version < validate::kRulesVersion;
  // A later release may have profiles that this one cannot read, and a schema is no system's.
  if (version <= validate::kRulesVersion && source.schema_text.empty())
    result.systems = LikelySystems(opened.content_engine(), validate::Profile(source));
}

}  // namespace

CheckResult Check(const CheckRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    query::FindingsFilter filter = FilterOf(request.rules, request.severity);
    filter.waived = request.waived;
    const bool wants_overview = request.overview && !request.waived;
    const RowTarget target = request.rows.value_or(RowTarget{.on_row = [](const Row&) {}});
    RefuseEarly(session, request.source, target.path);
    RowOutput rows(session, target);
    Source checked = request.source;
    if (request.save) {
      Save(session, request, filter.rules);
      checked.reading.profile = {};
    }
    const marc::TagSet marks = store::IsStore(checked.path) ? marc::TagSet() : TagsOfSystemMarks();
    OpenSource source(
        session, checked, {{.question = request.question}},
        {.tags = wants_overview ? marc::TagSet::Every() : marks, .arrivals = false, .texts = wants_overview});
    query::Engine& engine = source.engine();
    const query::ResolvedQuestion question = source.Ask(request.question);
    session.Writes(target.path);
    for (const std::string& rule : filter.rules) engine.Prepare("records flagged " + rule);

    CheckResult result{.unit = question.question.row_tags ? RowUnit::kField : RowUnit::kRecord,
                       .set_aside = source.set_aside(),
                       .is_store = source.is_store()};
    AddTotals(engine, question, filter, result);
    AddProfiles(source, result);
    if (wants_overview) result.overview = MakeOverview(engine, question, filter);
    if (request.rows && !result.overview) {
      const query::Coverage coverage =
          request.list ? query::Engine::CoverageOf(question) : query::Coverage::kWholeStore;
      const query::Sql sql = request.list ? query::FindingListSql(question.question, filter, coverage)
                                          : query::FindingCountsSql(question.question, filter);
      output::WriteRows(engine, {sql, coverage}, rows.writer(), request.limit);
    }
    rows.Finish();
    result.checked = engine.Count(question);
    return result;
  });
}

}  // namespace marcsift::api
