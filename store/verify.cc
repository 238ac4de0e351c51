#include "store/verify.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <functional>
#include <future>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "store/checksums.h"
#include "store/page_file.h"
#include "store/row_hash.h"
#include "store/salvage.h"
#include "store/verify_chunk.h"

namespace marcsift::store {
namespace {

// What one thread has found.
struct Tally {
  Faults faults;
  RowCounts compared;
};

struct Task {
  std::string subject;  // What cannot be read if the task fails.
  std::function<void(const Database&, Tally&)> run;
  const ChunkContent* chunk = nullptr;
};

// Each selects the records that break a rule, or NULL for a row that is of no record.
struct Rule {
  const char* table;
  const char* fault;
  const char* sql;
};
constexpr Rule kRules[] = {
    {"batches", "the description of a batch is garbled",
     "SELECT NULL FROM batches WHERE state NOT IN ('loaded', 'undone', 'final') OR "
     "read <> added + replaced + unchanged + skipped + deleted + set_aside OR "
     "loaded_at NOT GLOB '[0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]T[0-2][0-9]:[0-5][0-9]:[0-6][0-9]Z'"},
    {"chunks", "records belong to a batch that is missing or was undone",
     "SELECT NULL FROM chunks WHERE batch_id NOT IN (SELECT id FROM batches WHERE state <> 'undone')"},
    {"former_records", "the history names a batch that cannot have changed the record",
     "SELECT id FROM former_records WHERE retired_by NOT IN (SELECT id FROM batches WHERE state = 'loaded')"},
    {"set_aside", "what was set aside disagrees with the batches",
     "SELECT NULL FROM (SELECT batch_id, 1 AS n FROM set_aside UNION ALL SELECT id, -set_aside FROM batches "
     "WHERE state <> 'undone') GROUP BY batch_id HAVING total(n) <> 0"},
    {"batch_files", "a loaded file belongs to no batch",
     "SELECT NULL FROM batch_files WHERE batch_id NOT IN (SELECT id FROM batches)"},
    {"deliveries", "a delivery belongs to no batch",
     "SELECT record_id FROM deliveries WHERE batch_id NOT IN (SELECT id FROM batches)"},
    {"chunks", "rows belong to a chunk that is missing",
     "SELECT NULL FROM (SELECT chunk FROM field_runs UNION SELECT chunk FROM subfield_runs UNION "
     "SELECT chunk FROM packs) WHERE chunk NOT IN (SELECT id FROM chunks)"},
    {"settings", "the store's revision is missing or garbled",
     "SELECT NULL WHERE NOT EXISTS (SELECT 1 FROM settings WHERE name = 'revision' AND value GLOB '[1-9]*' "
     "AND value NOT GLOB '*[^0-9]*')"},
    {"checksums", "the checksums name no revision that the store has had",
     "SELECT NULL WHERE NOT EXISTS (SELECT 1 FROM checksums c, settings s WHERE c.name = 'revision' AND "
     "s.name = 'revision' AND c.sum BETWEEN 1 AND CAST(s.value AS INTEGER))"},
    {"settings", "the format version is garbled",
     "SELECT NULL FROM pragma_user_version WHERE user_version < 1"}};

// By name, without comments and spacing, which may differ between releases.
std::map<std::string, std::string> Definitions(const Database& db) {
  std::map<std::string, std::string> definitions;
  for (SQLite::Statement row =
           db.Prepare("SELECT name, type || ' ' || sql FROM sqlite_schema WHERE name NOT "
                      "LIKE 'sqlite%' AND name NOT IN ('deliveries', 'harvests', 'harvested', 'checksums')");
       row.executeStep();) {
    std::string& definition = definitions[std::string(TextAt(row, 0))];
    for (std::string_view line : Split(TextAt(row, 1), '\n')) {
      for (line = Trim(line.substr(0, line.find("--"))); !line.empty();)
        definition.append(ConsumeWord(line)).append(" ");
    }
  }
  return definitions;
}

void CheckSchema(const Database& db, Tally& tally) {
  std::map<std::string, std::string> stored = Definitions(db);
  for (const auto& [name, definition] : Definitions(Store::CreateInMemory()->db())) {
    // Earlier releases made stores without that index.
    if (name == "records_by_material" && !stored.contains(name)) continue;
    if (stored[name] != definition)
      tally.faults[fmt::format("the definition of {} is changed or missing", name)];
  }
}

void CheckStructure(const Database& db, Tally& tally) {
  for (SQLite::Statement row = db.Prepare("PRAGMA integrity_check(5)"); row.executeStep();) {
    for (const std::string_view line : Split(TextAt(row, 0), '\n')) {
      if (line != "ok" && !line.starts_with("***"))
        tally.faults[fmt::format("SQLite's structure is broken: {}", line)];
    }
  }
}

void CheckRules(const Database& db, Tally& tally) {
  for (const Rule& rule : kRules) {
    if (!HasTable(db, rule.table)) continue;
    for (SQLite::Statement row = db.Prepare(rule.sql); row.executeStep();) {
      std::set<RecordId>& records = tally.faults[rule.fault];
      if (!row.isColumnNull(0)) records.insert(NumberAt(row, 0));
    }
  }
}

void CheckSums(const Database& db, const SummedTable& table, Tally& tally) {
  for (const std::int64_t group : GroupsThatDiffer(db, table)) {
    const auto fault = [&](const std::string& where) -> std::set<RecordId>& {
      return tally.faults[fmt::format("a checksum fails for {}{}", table.content, where)];
    };
    switch (table.grouping) {
      case Grouping::kWhole:
      case Grouping::kPack:  // Reading a pack's records names them.
        fault("");
        break;
      case Grouping::kBatch:
        fault(fmt::format(", in batch {}", group));
        break;
      case Grouping::kChunk:
        fault(fmt::format(", in chunk {}", group));
        break;
      case Grouping::kRecords:
        std::set<RecordId>& records = fault(", in one or more of these");
        for (SQLite::Statement row = db.Prepare(
                 "SELECT id FROM records WHERE id BETWEEN ?1 * ?2 AND ?1 * ?2 + ?2 - 1 UNION SELECT id FROM "
                 "former_records WHERE id BETWEEN ?1 * ?2 AND ?1 * ?2 + ?2 - 1",
                 group, kRecordsPerGroup);
             row.executeStep();)
          records.insert(NumberAt(row, 0));
    }
  }
}

void Attempt(const Task& task, const Database& db, Tally& tally) {
  try {
    task.run(db, tally);
  } catch (const SQLite::Exception& failure) {
    if (!IsDamage(failure)) throw;
    std::set<RecordId>& records = tally.faults[task.subject + " cannot be read to the end"];
    if (task.chunk == nullptr) return;
    for (const Version& version : task.chunk->versions) records.insert(version.id);
  }
}

// Returns how many records are current.
std::int64_t ListChunks(const Database& db, std::map<ChunkId, ChunkContent>& chunks, Faults& faults) {
  std::int64_t current = 0;
  for (SQLite::Statement row = db.Prepare("SELECT id FROM chunks"); row.executeStep();)
    chunks[NumberAt(row, 0)];
  for (SQLite::Statement row = db.Prepare("SELECT chunk, id FROM packs"); row.executeStep();)
    chunks[NumberAt(row, 0)].packs.push_back(NumberAt(row, 1));
  for (SQLite::Statement row = db.Prepare("SELECT chunk, id, pack, slot, 0 FROM records UNION ALL "
                                          "SELECT chunk, id, pack, slot, 1 FROM former_records");
       row.executeStep();) {
    ChunkContent& chunk = chunks[NumberAt(row, 0)];
    chunk.versions.push_back({NumberAt(row, 1), {NumberAt(row, 2), NumberAt(row, 3)}});
    if (NumberAt(row, 4) != 0) {
      chunk.former.insert(NumberAt(row, 1));
    } else {
      ++current;
    }
  }
  for (auto& [id, chunk] : chunks) {
    chunk.id = id;
    std::ranges::sort(chunk.packs);
    std::ranges::sort(chunk.versions, {}, &Version::id);
    if (const auto twice = std::ranges::adjacent_find(chunk.versions, {}, &Version::id);
        twice != chunk.versions.end())
      faults["one version is listed twice"].insert(twice->id);
  }
  return current;
}

void RunAll(const std::vector<Task>& tasks, const Store& store, unsigned threads, Tally& total) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&](const Store* own) {
    Tally tally;
    for (std::size_t i = next++; i < tasks.size(); i = next++) Attempt(tasks[i], own->db(), tally);
    return tally;
  };
  std::vector<std::unique_ptr<Store>> twins;
  while (twins.size() + 1 < std::min<std::size_t>(threads, tasks.size())) {
    std::unique_ptr<Store> twin = store.OpenTwin();
    if (!twin) break;
    DefineRowHash(twin->db());
    twins.push_back(std::move(twin));
  }
  std::vector<std::future<Tally>> results;
  results.push_back(std::async(std::launch::deferred, work, &store));
  for (const std::unique_ptr<Store>& twin : twins)
    results.push_back(std::async(std::launch::async, work, twin.get()));
  for (std::future<Tally>& result : results) {
    Tally tally = result.get();
    for (auto& [fault, records] : tally.faults) total.faults[fault].merge(records);
    total.compared.fields += tally.compared.fields;
    total.compared.subfields += tally.compared.subfields;
    total.compared.findings += tally.compared.findings;
  }
}

NamedRecord Name(const Database& db, RecordId id) {
  try {
    SQLite::Statement row = db.Prepare(
        "SELECT control_number FROM records WHERE id = ?1 UNION ALL "
        "SELECT control_number FROM former_records WHERE id = ?1",
        id);
    if (row.executeStep() && !row.isColumnNull(0)) return {id, RepairUtf8(TextAt(row, 0))};
  } catch (const SQLite::Exception& failure) {
    if (!IsDamage(failure)) throw;
  }
  return {id};
}

Verdict VerifyOpened(const Store& store, unsigned threads) {
  const Database& db = store.db();
  DefineRowHash(db);
  Verdict verdict;
  Tally total;
  std::map<ChunkId, ChunkContent> chunks;
  Attempt(
      {"the checksums", [&](const Database&, Tally&) { verdict.has_checksums = HasCurrentChecksums(db); }},
      db, total);
  Attempt({"the list of records",
           [&](const Database&, Tally&) { verdict.records = ListChunks(db, chunks, total.faults); }},
          db, total);
  // With half a list, sound rows would seem to belong to no record.
  if (!total.faults.empty()) chunks.clear();

  RowCounts stored;
  std::vector<Task> tasks{{"SQLite's structure", CheckStructure},
                          {"the schema", CheckSchema},
                          {"the list of batches or chunks", CheckRules},
                          {"the rows", [&stored](const Database& own, Tally&) {
                             stored = {own.Number("SELECT count(*) FROM field_rows"),
                                       own.Number("SELECT count(*) FROM subfield_rows"),
                                       own.Number("SELECT count(*) FROM finding_rows")};
                           }}};
  for (const SummedTable& table : kSummedTables) {
    if (verdict.has_checksums)
      tasks.push_back({fmt::format("the table {}", table.name),
                       [&table](const Database& own, Tally& tally) { CheckSums(own, table, tally); }});
  }
  for (const auto& entry : chunks) {
    const ChunkContent* chunk = &entry.second;
    const auto compare = [chunk](const Database& own, Tally& tally) {
      const RowCounts counts = VerifyChunk(own, *chunk, tally.faults);
      tally.compared.fields += counts.fields;
      tally.compared.subfields += counts.subfields;
      tally.compared.findings += counts.findings;
    };
    tasks.push_back({"the rows", compare, chunk});
  }
  RunAll(tasks, store, threads, total);
  if (total.faults.empty() && stored != total.compared)
    total.faults["there are rows that belong to no record"];

  for (const auto& [fault, records] : total.faults) {
    Damage& damage = verdict.damage.emplace_back(Damage{RepairUtf8(fault)});
    for (const RecordId id : records) damage.records.push_back(Name(db, id));
  }
  return verdict;
}

Verdict Unopenable(const std::string& path, std::string_view cause) {
  const std::unique_ptr<Database> db = OpenUnchecked(path);
  const PageFile file(*db);
  const std::string header = file.Header();
  const std::int64_t page_size = PageSizeOf(header);
  const bool is_short =
      header.size() < 100 || std::ssize(file.Page(BigEndian(header, 28, 4), page_size)) < page_size;
  return {.damage = {{is_short ? "the file is shorter than its header says"
                               : RepairUtf8(fmt::format("the store cannot be opened: {}", cause))}}};
}

}  // namespace

bool IsOrWasStore(const std::string& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return false;
  const std::unique_ptr<Database> db = OpenUnchecked(path);
  const std::string start = PageFile(*db).Page(1, kStorePageSize);
  const bool is_sqlite = start.starts_with(std::string_view("SQLite format 3\0", 16));
  // The id, the page size and the schema each tell a store, where damage has taken another of them.
  if (Slice(start, 68, 4) == "MARC") {
    // A version that differs from ours only in its high bytes is garbled, and not that of a later release.
    const std::int64_t version = BigEndian(start, 60, 4);
    const bool is_newer = version > kFormatVersion && version % 0x100 != kFormatVersion;
    if (is_sqlite) return !is_newer;
    if (BigEndian(start, 16, 2) == kStorePageSize) return true;
  }
  if (start.size() < 72) return is_sqlite && BigEndian(start, 16, 2) == kStorePageSize;
  return start.find('\0') != std::string::npos && Contains(start, "tablesubfield_runssubfield_runs");
}

Verdict Verify(const std::string& path, unsigned threads) {
  std::unique_ptr<Store> store;
  try {
    store = Store::OpenToRead(path);
  } catch (const SQLite::Exception& failure) {
    if (!IsDamage(failure)) throw;
    if (!IsOrWasStore(path)) throw Error(ErrorKind::kStore, {path}, std::string(kNotAStore));
    return Unopenable(path, failure.what());
  } catch (const Error&) {
    if (!IsOrWasStore(path)) throw;
    return Unopenable(path, "its header is garbled");
  }
  return VerifyOpened(*store, threads);
}

}  // namespace marcsift::store
