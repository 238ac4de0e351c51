#include "batch/change.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <utility>

#include "base/ordered_pool.h"
#include "batch/stranded_links.h"
#include "batch/writer.h"
#include "marc/formats/aleph.h"
#include "marc/text/unicode.h"
#include "store/history.h"
#include "store/record_fetcher.h"
#include "store/remote.h"

namespace marcsift::batch {

namespace {

// The one writer cannot keep up with more.
constexpr unsigned kMostRevisers = 4;

struct StoredRecord {
  store::RecordId id;
  std::string packed;
  StoredFacts::Facts facts;
  std::string aleph_arrival = {};  // Kept through a change, for its system number.
};

// What became of the records of one job.
struct RevisedBlock {
  ChangeTally tally;
  store::Chunk chunk;
  std::vector<store::RecordId> changed;
  std::vector<store::RecordId> deleted;
  std::vector<RecordChange> differences;
  std::vector<std::string> would_be_empty;
  StrandedLinks stranded;
  std::int64_t records = 0;
};

bool ReadsBatches(const query::Question& question) {
  bool reads = false;
  query::Walk(question,
              {[&](const query::Test& test) { reads = reads || test.As<query::InBatch>() != nullptr; },
               [&](const query::Operand& operand) {
                 const auto* fact = std::get_if<query::Fact>(&operand.source);
                 reads = reads || (fact != nullptr && *fact == query::Fact::kBatch);
               }});
  return reads;
}

// Reads on the caller's thread, changes and shreds on the workers, and writes in order.
class ChangePipeline {
 public:
  ChangePipeline(const Transaction& transaction, const ChangeRun& run, const Selection& selection,
                 std::size_t count)
      : transaction_(transaction),
        run_(run),
        selection_(selection),
        keeps_batches_(count < run.changes.list().size() &&
                       ReadsBatches(run.changes.list()[count].selection.question)),
        wants_differences_(run.on_difference != nullptr) {
    while (revisers_.size() < std::clamp(run.threads, 1U, kMostRevisers))
      revisers_.push_back(std::make_unique<Reviser>(run.changes, run.checks, &selection, count));
  }

  ChangeSummary Run() {
    OrderedPool<std::vector<StoredRecord>, RevisedBlock> pool(
        revisers_.size(),
        [this](const std::vector<StoredRecord>& job, std::size_t worker) {
          return Revise(job, *revisers_[worker]);
        },
        [this](const RevisedBlock& block) {
          Write(block);
          return true;
        });
    store::ExpectRecords(transaction_.base().db(), &selection_.candidates, 1,
                         std::ssize(selection_.candidates));
    for (store::RecordId next = 1; next < std::ssize(selection_.candidates);) pool.Submit(Read(next));
    pool.Finish();
    if (run_.before_commit) run_.before_commit();
    if (!writer_) return summary_;
    summary_.batch = writer_->batch();
    summary_.notes = stranded_.Notes(*writer_);
    if (keeps_batches_) store::ReturnToFormerBatches(transaction_.target(), writer_->batch());
    store::FateCounts fates;
    fates[store::Fate::kReplaced] = summary_.changed;
    fates[store::Fate::kDeleted] = summary_.deleted;
    fates[store::Fate::kUnchanged] = summary_.unchanged;
    StopIfCancelled(run_.cancelled);
    writer_->Commit(fates);
    return summary_;
  }

 private:
  // The candidates from `next` on that fill a chunk. `next` moves past them.
  std::vector<StoredRecord> Read(store::RecordId& next) {
    const std::lock_guard lock(connection_);
    store::RecordFetcher fetcher(transaction_.base().db());
    StoredFacts facts(transaction_.base().db(), run_.changes, run_.has_stored_findings);
    std::vector<StoredRecord> job;
    const auto batch_of = [this](store::RecordId id) { return store::BatchOf(transaction_.base().db(), id); };
    for (std::size_t bytes = 0; next < std::ssize(selection_.candidates) &&
                                job.size() < store::kChunkRecords && bytes < store::kChunkBytes;
         ++next) {
      const std::optional<store::PackSlot> where =
          selection_.candidates[static_cast<std::size_t>(next)] ? fetcher.Locate(next) : std::nullopt;
      if (where && keeps_batches_ && !job.empty() && batch_of(next) != batch_of(job.front().id)) break;
      if (!where) continue;
      StoredRecord& stored =
          job.emplace_back(StoredRecord{next, std::string(fetcher.Packed(*where)), facts.Of(next)});
      if (const std::string_view arrival = fetcher.Arrival(*where); marc::aleph::SystemNumberIn(arrival))
        stored.aleph_arrival = arrival;
      bytes += stored.packed.size();
    }
    return job;
  }

  RevisedBlock Revise(const std::vector<StoredRecord>& job, Reviser& reviser) const {
    using edit::Effect;
    RevisedBlock block{.records = std::ssize(job)};
    store::ChunkBuilder builder(transaction_.tags());
    marc::Decoded before;
    marc::Record scratch;
    for (const StoredRecord& stored : job) {
      StopIfCancelled(run_.cancelled);
      store::Unpack(stored.packed, before);
      const edit::Edited edited = reviser.Edit(before, stored.id, stored.facts);
      block.tally.Count(edited);
      if (edited.effect == Effect::kWouldBeEmpty)
        block.would_be_empty.push_back(WouldBeEmptyNote(stored.id, before.record));
      if (edited.effect != Effect::kChanged && edited.effect != Effect::kDeleted) continue;
      const marc::Record* after = edited.effect == Effect::kChanged ? &edited.record.record : nullptr;
      (after != nullptr ? block.changed : block.deleted).push_back(stored.id);
      block.stranded.Watch(before.record, after);
      if (wants_differences_) block.differences.push_back(Difference(stored.id, &before.record, after));
      if (after == nullptr) continue;
      marc::Findings findings = reviser.Judge(edited.record);
      block.tally.Compare(run_.has_stored_findings ? stored.facts.findings.value() : reviser.Judge(before),
                          findings);
      builder.Add(edited.record, marc::InNfc(*after, scratch), std::move(findings), stored.aleph_arrival);
    }
    block.chunk = builder.Finish();
    return block;
  }

  void Write(const RevisedBlock& block) {
    summary_.Add(block.tally);
    stranded_.Append(block.stranded);
    for (const RecordChange& difference : block.differences)
      wants_differences_ = wants_differences_ && run_.on_difference(difference);
    if (run_.on_would_be_empty) std::ranges::for_each(block.would_be_empty, run_.on_would_be_empty);
    records_done_ += block.records;
    if (run_.on_progress) run_.on_progress(records_done_);
    if (block.changed.empty() && block.deleted.empty()) return;
    const std::lock_guard lock(connection_);
    if (!writer_) writer_.emplace(transaction_, run_.checks, run_.name, run_.description);
    for (const store::RecordId id : block.deleted) writer_->Remove(id);
    writer_->Replace(block.chunk, block.changed);
  }

  const Transaction& transaction_;
  const ChangeRun& run_;
  const Selection& selection_;
  // It writes to a copy, for a later change that asks about batches. That must find each record in the batch
  // that it was in when the run began.
  bool keeps_batches_;
  std::vector<std::unique_ptr<Reviser>> revisers_;
  std::atomic<bool> wants_differences_;
  std::mutex connection_;  // Records are read through the connection that writes.
  std::optional<Writer> writer_;
  StrandedLinks stranded_;
  ChangeSummary summary_;
  std::int64_t records_done_ = 0;
};

void AddRows(query::Engine& engine, const query::ResolvedQuestion& question, std::size_t change,
             Selection& selection) {
  auto& rows = selection.rows[change];
  engine.ForEachSelected(question, [&](store::RecordId id, std::size_t field_no) {
    selection.candidates.at(static_cast<std::size_t>(id)) = true;
    if (question.beyond_record) rows.emplace_back(id, field_no);
  });
  std::ranges::sort(rows);
}

}  // namespace

Selection Select(query::Engine& engine, const ChangeRun& run) {
  const std::vector<query::Change>& changes = run.changes.list();
  Selection selection{query::RecordSet(static_cast<std::size_t>(engine.store().NextRecordId()))};
  selection.rows.resize(changes.size());
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const query::ResolvedQuestion& question = changes[i].selection;
    // A record that no question selects as it is now is never changed, so no later one can select it either.
    if (i == 0 || !question.beyond_record) {
      AddRows(engine, question, i, selection);
      continue;
    }
    const Transaction copy = Transaction::OnCopyOf(engine.store());
    const ChangeRun earlier{run.changes, run.checks, run.threads, run.cancelled};
    if (!ChangePipeline(copy, earlier, selection, i).Run().batch) copy.Commit();
    query::Engine changed(copy.base(), run.threads, run.changes.lists(), run.cancelled);
    AddRows(changed, question, i, selection);
  }
  return selection;
}

ChangeSummary ApplyChanges(const Transaction& transaction, const ChangeRun& run, const Selection& selection) {
  return ChangePipeline(transaction, run, selection, run.changes.list().size()).Run();
}

}  // namespace marcsift::batch
