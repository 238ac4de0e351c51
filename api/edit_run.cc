#include "api/edit_run.h"

#include <fmt/format.h>

#include "api/authorities.h"
#include "api/change_set.h"
#include "api/difference_writer.h"
#include "api/open_source.h"
#include "api/record_output.h"
#include "api/samples.h"
#include "base/text/strings.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "batch/change.h"
#include "batch/remembered_profile.h"
#include "marc/inputs.h"

namespace marcsift::api {

namespace {

constexpr std::int64_t kEmptyOnesNamed = 1000;
// How often the selection is made anew, if other commands change the store before its turn comes.
constexpr int kMostTries = 3;

void RequireSoundTarget(const EditTarget& target, bool is_store) {
  const std::string& path = target.source.path;
  if (!is_store) marc::InputSize({path});
  if (is_store && !(target.path.empty() && target.format.empty() && target.output_encoding.empty())) {
    throw Error(ErrorKind::kRequest, {path}, "a store is changed in place",
                {fmt::format("to write changed records to a file and leave the store alone, use {}",
                             NameOfOperation("export " + NameOfSetting("edit", "CHANGE")))});
  }
  if (is_store && !target.source.reading.profile.empty()) {
    throw Error(ErrorKind::kRequest, {path}, "a store's records are checked by its own profile",
                {"to give it another, use " + NameOfOperation("check " + NameOfSetting("save"))});
  }
  if (!is_store && !target.dry_run && !target.list && target.path.empty()) {
    throw Error(ErrorKind::kRequest, {path}, "a MARC file is never changed in place",
                {fmt::format("name the new file with {}, or look first with {}",
                             NameOfSetting("path", "FILE"), NameOfSetting("dry_run"))});
  }
}

void TakeTally(const batch::ChangeTally& tally, EditResult& result) {
  result.selected = tally.selected();
  result.changed = tally.changed;
  result.deleted = tally.deleted;
  result.unchanged = tally.unchanged;
  result.passed_over = tally.passed_over;
  result.mended = {tally.mended[0], tally.mended[1], tally.mended[2]};
  result.made = {tally.made[0], tally.made[1], tally.made[2]};
  result.problems += tally.would_be_empty;
}

// One try at a request.
class EditRun {
 public:
  EditRun(Session& session, const EditJob& job, bool is_store)
      : session_(session),
        target_(job.target),
        own_(job.own_selection),
        is_store_(is_store),
        checks_(ChecksFor(session, target_.source)),
        changes_(job.changes, checks_.house_rules, session.lists(), job.stamp),
        run_{changes_, checks_, session.threads(), session.context().cancelled, job.name, job.description} {}

  // None if another command changed the store after its records were selected.
  std::optional<EditResult> Run(bool gives_remarks) {
    const bool writes_file = !is_store_ && !target_.dry_run && !target_.list;
    output::ExportOptions options;
    if (!target_.path.empty()) {
      options = OptionsOf(
          {.path = target_.path, .format = target_.format, .output_encoding = target_.output_encoding},
          session_);
      options.keeps_encoding = target_.output_encoding.empty();
    }
    RefuseEarly(session_, target_.source, target_.path);
    if (target_.list) session_.Writes(target_.list->path);
    Needs needs{.tags = changes_.ReadsAuthorities() ? TagsOfHeadings() : marc::TagSet(),
                .findings = changes_.ReadsFindings(),
                .arrivals = options.keeps_encoding && options.format == &marc::Iso2709Format()};
    if (own_) needs.tags.Add(own_->tags);
    std::vector<query::NamedQuestion> questions = changes_.questions();
    if (own_) questions = {{.question = own_->question}};
    OpenSource source(session_, target_.source, questions, needs);
    const batch::Selection selection =
        own_ ? own_->select(source, gives_remarks) : Select(source, gives_remarks);
    // A house rule may read a list file, which may have changed since.
    run_.has_stored_findings = is_store_ && checks_.questions.empty() &&
                               batch::RulesVersionOf(source.engine().store()) == validate::kRulesVersion;
    result_.problems = source.set_aside();
    if (writes_file) {
      WriteFile(source, options, selection);
    } else if (!is_store_ || target_.dry_run) {
      Apply(batch::Transaction::Rehearse(source.TakeStore()), selection);
    } else {
      const std::int64_t revision = source.TakeStore()->Revision();
      const batch::Transaction transaction =
          batch::Transaction::Begin(target_.source.path, session_.patience());
      if (transaction.base().Revision() != revision) return std::nullopt;
      Apply(transaction, selection);
    }
    return result_;
  }

 private:
  batch::Selection Select(OpenSource& source, bool gives_remarks) const {
    if (changes_.ReadsAuthorities()) source.NeedAuthorities();
    if (gives_remarks) {
      for (const query::NamedQuestion& named : changes_.questions()) source.Ask(named.question, named.origin);
      RemarkOnChanges(session_, changes_, true);
      RemarkOnAmbiguousVariants(session_, changes_, source.engine());
    }
    return batch::Select(source.engine(), run_);
  }

  void WriteFile(OpenSource& source, output::ExportOptions& options, const batch::Selection& selection) {
    const ChangedExport changed(options, changes_, checks_, &selection, true);
    const output::ExportSummary summary = output::Export(source.engine(), nullptr, options);
    TakeTally(changed.tally(), result_);
    result_.problems += summary.left_out;
    result_.written = summary.written;
  }

  void Apply(const batch::Transaction& transaction, const batch::Selection& selection) {
    std::optional<RowOutput> rows;
    std::optional<DifferenceWriter> differences;
    if (target_.list) differences.emplace(rows.emplace(session_, *target_.list), false);
    if (differences || transaction.is_dry_run()) {
      run_.on_difference = [&](const batch::RecordChange& change) {
        if (transaction.is_dry_run() && std::ssize(result_.samples) < target_.samples)
          result_.samples.push_back(SampleOf(change));
        if (differences) differences->Write(change);
        return differences || std::ssize(result_.samples) < target_.samples;
      };
    }
    run_.on_would_be_empty = [this, named = std::int64_t{0}](const std::string& note) mutable {
      if (++named <= kEmptyOnesNamed) session_.Problem(note);
      if (named == kEmptyOnesNamed + 1)
        session_.Problem("more records would have no fields left, and stay as they were");
    };
    const auto candidates = static_cast<std::uint64_t>(
        std::count(selection.candidates.begin(), selection.candidates.end(), true));
    ProgressReport progress(session_);
    if (!differences)
      run_.on_progress = [&](std::int64_t records) {
        progress.Report({records, static_cast<std::uint64_t>(records), candidates});
      };
    // A list that cannot be written must fail the change, and not follow it.
    run_.before_commit = [&] {
      progress.End();
      if (!differences || !rows) return;
      differences->End();
      rows->output().Close();
    };
    const batch::ChangeSummary summary = batch::ApplyChanges(transaction, run_, selection);
    if (rows) rows->Finish();
    TakeTally(summary, result_);
    if (!transaction.is_dry_run()) result_.batch = summary.batch;
    for (const std::string& note : is_store_ ? summary.notes : std::vector<std::string>())
      session_.Remark(note);
  }

  Session& session_;
  const EditTarget& target_;
  const std::optional<OwnSelection>& own_;
  bool is_store_;
  batch::Checks checks_;
  edit::Changes changes_;
  batch::ChangeRun run_;
  EditResult result_;
};

}  // namespace

EditResult RunEdit(Session& session, const EditJob& job) {
  const std::string& path = job.target.source.path;
  session.Reads(path);
  const bool is_store = store::IsStore(path);
  if (is_store && !job.target.dry_run) session.Changes(path);
  RequireSoundTarget(job.target, is_store);
  for (int tries = 0; tries < kMostTries; ++tries) {
    if (std::optional<EditResult> result = EditRun(session, job, is_store).Run(tries == 0))
      return std::move(*result);
  }
  throw Error(ErrorKind::kBusy, {path}, "other commands keep changing the store",
              {"try again when they have finished"});
}

}  // namespace marcsift::api
