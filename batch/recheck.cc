#include "batch/recheck.h"

#include <deque>
#include <map>
#include <mutex>

#include "base/ordered_pool.h"
#include "batch/remembered_profile.h"
#include "batch/remote_writes.h"
#include "batch/transaction.h"
#include "store/chunk_writer.h"
#include "store/flag_writer.h"
#include "store/history.h"
#include "store/remote.h"
#include "store/window_reader.h"

namespace marcsift::batch {
namespace {

struct JudgedVersion {
  store::RecordId id;
  std::string packed;
  marc::Findings findings;
};
struct JudgedChunk {
  store::ChunkId chunk;
  std::vector<JudgedVersion> versions;
};

// Leaves only the versions whose findings change, with their new ones.
JudgedChunk JudgeAgain(JudgedChunk job, Checker& checker) {
  JudgedChunk changed{job.chunk};
  marc::Decoded record;
  for (JudgedVersion& version : job.versions) {
    store::Unpack(version.packed, record);
    if (marc::Findings findings = checker.Judge(record); findings != version.findings)
      changed.versions.push_back({version.id, std::move(version.packed), std::move(findings)});
  }
  return changed;
}

std::deque<Checker> CheckersFor(const Checks& checks, std::size_t workers) {
  std::deque<Checker> checkers;
  while (checkers.size() < workers) checkers.emplace_back(checks);
  return checkers;
}

// The records of one window that one batch changed last.
struct ExtractedChunk {
  std::vector<store::RecordId> ids;
  store::Chunk chunk;
};
using Extracted = std::map<store::BatchId, ExtractedChunk>;

Extracted ExtractWindow(query::Connection& connection, query::Window window, const marc::TagSet& tags,
                        Checker& checker) {
  std::map<store::BatchId, std::vector<store::Version>> batches;
  connection.reader().MoveTo(window.first, window.last);
  connection.reader().ForEachRecord([&batches](const store::StoredRecord& record) {
    batches[record.batch].push_back({record.record_id, record.where});
  });
  store::ExpectRecords(connection.db(), nullptr, window.first, window.last);
  Extracted extracted;
  store::ChunkBuilder builder(tags, false);
  Checked record;
  for (const auto& [batch, versions] : batches) {
    ExtractedChunk& part = extracted[batch];
    for (const store::Version& version : versions) {
      store::Unpack(connection.fetcher().Packed(version.where), record.decoded);
      const marc::Record& normalized = checker.Check(record);
      builder.Add(record.decoded, normalized, std::move(record.findings), {});
      part.ids.push_back(version.id);
    }
    part.chunk = builder.Finish();
  }
  return extracted;
}

}  // namespace

void Recheck(store::Store& store, const Checks& checks, unsigned threads, query::Watch* watch) {
  // The one connection cannot keep up with more.
  constexpr unsigned kMostCheckers = 4;
  query::Watch unwatched(nullptr);
  query::Meter meter(watch != nullptr ? *watch : unwatched, store.NextRecordId() - 1);
  std::deque<Checker> checkers = CheckersFor(checks, std::clamp(threads, 1U, kMostCheckers));
  std::mutex connection;
  store::RecordFetcher fetcher(store.db());
  store::FindingReader stored(store.db());
  store::FlagWriter writer(store.db());
  marc::Decoded record;
  const auto read = [&](store::ChunkId chunk) {
    const std::lock_guard lock(connection);
    JudgedChunk job{chunk};
    for (const auto& [id, where] : store::VersionsIn(store, chunk))
      job.versions.push_back({id, std::string(fetcher.Packed(where)), stored.Of(chunk, id)});
    meter.Advance(std::ssize(job.versions));
    return job;
  };
  const auto write = [&](const JudgedChunk& changed) {
    const std::lock_guard lock(connection);
    for (const JudgedVersion& version : changed.versions) {
      store::Unpack(version.packed, record);
      writer.Set(changed.chunk, version.id, record.record, version.findings);
    }
    return true;
  };
  OrderedPool<JudgedChunk, JudgedChunk> pool(
      checkers.size(),
      [&checkers](JudgedChunk job, std::size_t worker) {
        return JudgeAgain(std::move(job), checkers[worker]);
      },
      write);
  for (const store::ChunkId chunk : store::ChunkIds(store)) pool.Submit(read(chunk));
  pool.Finish();
  RememberProfile(store, checks);
  SetRulesVersion(store);
}

void Recheck(const Transaction& transaction, const Checks& checks, unsigned threads, query::Watch* watch) {
  if (Staged* staged = transaction.staged()) staged->new_checks = &checks;
  Recheck(transaction.target(), checks, threads, watch);
}

void SaveFindings(const std::string& path, const Checks& checks, const store::Patience& patience,
                  unsigned threads, query::Watch& watch) {
  const Transaction transaction = Transaction::Begin(path, patience);
  Recheck(transaction, checks, threads, &watch);
  transaction.Commit();
}

std::unique_ptr<store::Store> RecheckedCopy(query::Engine& engine, const Checks& checks) {
  std::unique_ptr<store::Store> copy;
  {
    const query::Meter copying(engine.watch(), engine.most_records());
    copy = engine.store().CopyTemporarily();
  }
  Recheck(*copy, checks, engine.threads(), &engine.watch());
  copy->Commit();
  return copy;
}

std::unique_ptr<store::Store> RecheckedExtract(query::Engine& engine, const Checks& checks,
                                               const marc::TagSet& tags) {
  constexpr auto kWindowSize = static_cast<store::RecordId>(store::kChunkRecords);
  std::unique_ptr<store::Store> extract = store::Store::CreateTemporary();
  store::CopyBatches(engine.store(), *extract);
  query::Meter meter(engine.watch(), engine.most_records());
  std::deque<Checker> checkers = CheckersFor(checks, engine.threads());
  engine.ForEachWindow<Extracted>(
      kWindowSize,
      [&](query::Connection& connection, query::Window window) {
        meter.Advance(std::min(window.last, engine.most_records()) - window.first + 1);
        std::size_t worker = 0;
        while (&engine.connection(worker) != &connection) ++worker;
        return ExtractWindow(connection, window, tags, checkers[worker]);
      },
      [&extract](const Extracted& extracted) {
        for (const auto& [batch, part] : extracted)
          store::ChunkWriter(*extract, batch).Write(part.chunk, part.ids);
        return true;
      });
  RememberProfile(*extract, checks);
  SetRulesVersion(*extract);
  extract->Commit();
  return extract;
}

}  // namespace marcsift::batch
