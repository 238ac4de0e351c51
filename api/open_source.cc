#include "api/open_source.h"

#include <fmt/format.h>

#include <utility>

#include "api/authorities.h"
#include "api/file_reading.h"
#include "base/vocabulary.h"
#include "batch/recheck.h"
#include "import/load.h"
#include "query/doubts/doubts.h"
#include "query/remarks.h"
#include "query/wording/understand.h"

namespace marcsift::api {

namespace {

// Places a mistake where its question stands, if that is in a file.
template <typename Resolve>
query::ResolvedQuestion At(const std::string& origin, Resolve resolve) {
  try {
    return resolve();
  } catch (const query::Mistake& mistake) {
    if (origin.empty()) throw;
    throw mistake.Within(PlaceNamed(origin));
  }
}

void AddNeeds(const std::vector<query::NamedQuestion>& questions, const std::vector<std::string>& house_rules,
              Needs& needs) {
  for (const query::NamedQuestion& named : questions) {
    query::ResolvedQuestion resolved =
        At(named.origin, [&] { return query::Understand(named.question, house_rules); });
    query::AddNeedsOfDoubts(resolved);
    needs.tags.Add(resolved.tags);
    needs.findings = needs.findings || resolved.reads_findings;
    needs.texts = needs.texts || resolved.reads_records;
  }
}

}  // namespace

batch::Checks ChecksFor(Session& session, const Source& source) {
  session.Reads(source.path);
  const std::unique_ptr<store::Store> store =
      store::IsStore(source.path) ? session.OpenStore(source.path) : nullptr;
  return batch::Checks(batch::ChooseProfile(store.get(), session.Profile(source.reading.profile)),
                       session.lists());
}

std::unique_ptr<store::Store> OpenSource::TakeStore() {
  engine_.reset();
  return std::move(store_);
}

void RefuseEarly(Session& session, const Source& source, const std::string& path) {
  session.Reads(source.path);
  for (const std::string& authorities : source.reading.authorities) session.Reserve(authorities);
  session.Profile(source.reading.profile);
  session.Writes(path);
}

OpenSource::OpenSource(Session& session, const Source& source,
                       const std::vector<query::NamedQuestion>& questions, Needs more,
                       std::string harvested_from)
    : session_(session),
      harvested_from_(std::move(harvested_from)),
      authorities_(source.reading.authorities) {
  const Reading& reading = source.reading;
  session.Reads(source.path);
  if (!store::IsStore(source.path)) {
    is_store_ = false;
    LoadFile(source, questions, std::move(more));
  } else if (!reading.record_template.empty()) {
    throw Error(ErrorKind::kRequest, {source.path},
                fmt::format("this is a store, and {} is for spreadsheets", NameOfSetting("record_template")));
  } else if (!reading.from.empty() || !reading.encoding.empty() || !reading.rejects.empty()) {
    throw Error(ErrorKind::kRequest, {source.path},
                fmt::format("this is a store, and {}, {} and {} are for reading MARC files",
                            NameOfSetting("from"), NameOfSetting("encoding"), NameOfSetting("rejects")));
  } else {
    store_ = session.OpenStore(source.path);
    if (const batch::ProfileChoice profile = session.Profile(reading.profile); !profile.empty())
      CheckAgain(profile, questions, std::move(more));
  }
  engine_ = session.MakeEngine(*store_);
}

void OpenSource::CheckAgain(const batch::ProfileChoice& profile,
                            const std::vector<query::NamedQuestion>& questions, Needs needs) {
  const batch::Checks checks(batch::ChooseProfile(store_.get(), profile), session_.lists());
  AddNeeds(questions, checks.house_rules, needs);
  original_ = std::move(store_);
  original_engine_ = session_.MakeEngine(*original_);
  store_ = needs.texts || needs.tags.IsEvery()
               ? batch::RecheckedCopy(*original_engine_, checks)
               : batch::RecheckedExtract(*original_engine_, checks, needs.tags);
  if (needs.texts) {
    original_engine_.reset();
    original_.reset();
  }
}

void OpenSource::LoadFile(const Source& source, const std::vector<query::NamedQuestion>& questions,
                          Needs needs) {
  FileReading reading(session_, {source.path}, source.reading);
  if (!harvested_from_.empty()) reading.options().harvest = store::Harvest{harvested_from_};
  const batch::ProfileChoice& profile = reading.options().profile;
  const std::vector<std::string> house_rules =
      profile.empty() ? std::vector<std::string>()
                      : batch::Checks(batch::ChooseProfile(nullptr, profile)).house_rules;
  AddNeeds(questions, house_rules, needs);
  reading.Start();
  auto loaded = import::LoadTemporarily(reading.options(), std::move(needs));
  reading.Finish(NameOfSetting("rejects", "FILE") + " writes them all");
  for (const std::string& notice : loaded.summary.notices) session_.Remark(notice);
  set_aside_ = loaded.summary.fates[store::Fate::kSetAside];
  repaired_ = loaded.summary.repaired;
  store_ = std::move(loaded.store);
}

void OpenSource::NeedAuthorities() {
  if (!std::exchange(has_authorities_, true))
    set_aside_ += LoadAuthorities(session_, authorities_, engine_.get());
}

query::ResolvedQuestion OpenSource::Ask(const std::string& question, const std::string& origin) {
  query::ResolvedQuestion resolved = AskWithLimit(question, origin);
  return At(origin, [&] {
    query::RequireNoLimit(resolved);
    return std::move(resolved);
  });
}

query::ResolvedQuestion OpenSource::AskWithLimit(const std::string& question, const std::string& origin) {
  query::ResolvedQuestion resolved = At(origin, [&] { return engine_->Prepare(question); });
  if (resolved.reads_authorities) NeedAuthorities();
  query::Remarks remarks = query::RemarksOn(resolved, *engine_);
  // The questions of a file are written for any catalog.
  const auto occasion = origin.empty() ? query::Occasion::kTyped : query::Occasion::kKept;
  std::ranges::move(query::DoubtsAbout(resolved, *engine_, occasion), std::back_inserter(remarks.notes));
  for (const std::string& note : remarks.notes)
    session_.Remark(origin.empty() ? note : fmt::format("{}: {}", origin, note));
  unmatched_ = std::move(remarks.unmatched);
  return resolved;
}

}  // namespace marcsift::api
