#include "marcsift/api/suggest_profile.h"

#include <algorithm>

#include "api/findings_filter.h"
#include "api/open_source.h"
#include "base/io/output.h"
#include "batch/remembered_profile.h"
#include "output/overview/suggested_profile.h"

namespace marcsift::api {

namespace {

// Using the suggestion checks a store again, so the habits must be those that today's rules find. Naming the
// edition that the store has anyway is what makes OpenSource check it again.
Source UnderCurrentRules(Session& session, Source source) {
  ProfileChoice& choice = source.reading.profile;
  if (!choice.empty() || !store::IsStore(source.path)) return source;
  const std::unique_ptr<store::Store> store = session.OpenStore(source.path);
  if (batch::RulesVersionOf(*store) == validate::kRulesVersion) return source;
  const std::optional<int> edition = batch::RememberedProfile(*store).edition;
  choice.edition = edition ? std::to_string(*edition) : "newest";
  return source;
}

}  // namespace

SuggestProfileResult SuggestProfile(const SuggestProfileRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    const query::FindingsFilter filter = FilterOf(request.rules, request.severity);
    RefuseEarly(session, request.source, request.path);
    Output output(request.path, context.sink);
    OpenSource source(session, UnderCurrentRules(session, request.source), {},
                      {.tags = {}, .arrivals = false});
    session.Writes(request.path);
    query::Engine& engine = source.engine();
    for (const std::string& rule : filter.rules) engine.Prepare("records flagged " + rule);

    const query::ResolvedQuestion everything = engine.Prepare("records");
    output::HabitSurvey survey{request.source.path, engine.Count(everything),
                               batch::RememberedProfile(engine.store()).profiles,
                               output::GroupFindings(engine, engine.SelectRecords(everything), filter)};
    std::erase_if(survey.habits, [](const output::FindingGroup& group) { return !group.habit; });
    std::ranges::stable_sort(survey.habits, std::greater(), &output::FindingGroup::records);
    output.Write(output::SuggestedProfile(survey));
    output.Finish();

    SuggestProfileResult result{
        .checked = survey.records, .habits = std::ssize(survey.habits), .set_aside = source.set_aside()};
    for (const output::FindingGroup& habit : survey.habits) result.findings += std::ssize(habit.keys);
    for (const validate::NamedProfile& profile : survey.profiles) {
      if (!survey.StandsAlone()) result.profiles_before.push_back(profile.name);
    }
    return result;
  });
}

}  // namespace marcsift::api
