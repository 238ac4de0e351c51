#include "store/batches.h"

#include <fmt/format.h>

#include <vector>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"

namespace marcsift::store {
namespace {

constexpr const char* kBatchStateNames[] = {"loaded", "undone", "final"};

template <typename... Values>
std::vector<Batch> BatchesWhere(const Store& store, const std::string& condition, const Values&... values) {
  std::vector<Batch> batches;
  SQLite::Statement row =
      store.db().Prepare("SELECT id, name, state, loaded_at FROM batches WHERE " + condition, values...);
  while (row.executeStep()) {
    Batch& batch = batches.emplace_back(Batch{NumberAt(row, 0), std::string(TextAt(row, 1))});
    batch.loaded_at = TextAt(row, 3);
    if (TextAt(row, 2) == "undone") batch.state = BatchState::kUndone;
    if (TextAt(row, 2) == "final") batch.state = BatchState::kFinal;
  }
  return batches;
}

void CopyTable(const Store& from, Store& to, std::string_view table) {
  ForEachRowAsText(from.db(), table, [&](const TextRow& cells) { InsertTextRow(to.db(), table, cells); });
}

}  // namespace

std::string Batch::Label() const { return fmt::format("batch {} ({})", id, Quoted(name)); }

BatchId NextBatchId(const Store& store) { return store.db().Number("SELECT max(id) FROM batches") + 1; }

void BeginBatch(Store& store, BatchId id, const std::string& name, const std::string& options) {
  store.db().Run(
      "INSERT INTO batches (id, name, loaded_at, options) VALUES (?, ?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?)",
      id, RepairUtf8(name), RepairUtf8(options));
}

void AddBatchFile(Store& store, BatchId batch, const std::string& name, const std::string& digest) {
  store.db().Run("INSERT INTO batch_files VALUES (?, ?, ?)", batch, name, digest);
}

void AddSetAside(Store& store, BatchId batch, const Origin& origin, const std::string& cause,
                 std::string_view bytes) {
  SQLite::Statement insert = store.db().Prepare("INSERT INTO set_aside VALUES (?, ?, ?, ?, ?, ?)", batch,
                                                origin.file, origin.record_no, origin.byte_offset, cause);
  insert.bindNoCopy(6, bytes.empty() ? "" : static_cast<const void*>(bytes.data()),
                    static_cast<int>(bytes.size()));
  insert.exec();
}

void FinishBatch(Store& store, BatchId batch, const FateCounts& counts) {
  std::string assignments = fmt::format("read = {}", counts.read());
  for (std::size_t i = 0; i < kFateNames.size(); ++i)
    assignments += fmt::format(", {} = {}", kFateNames[i], counts.by_fate[i]);
  store.db().Run("UPDATE batches SET " + assignments + " WHERE id = ?", batch);
}

void CopyBatches(const Store& from, Store& to) {
  for (const char* table : {"batches", "batch_files"}) CopyTable(from, to, table);
}

void CopySettings(const Store& from, Store& to) { CopyTable(from, to, "settings"); }

void ForEachRowAsText(const Database& db, std::string_view table,
                      const std::function<void(const TextRow&)>& visit) {
  for (SQLite::Statement row(db, fmt::format("SELECT * FROM {}", table)); row.executeStep();) {
    TextRow cells(static_cast<std::size_t>(row.getColumnCount()));
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = TextAt(row, static_cast<int>(i));
    visit(cells);
  }
}

// The columns of numbers turn text back into numbers.
void InsertTextRow(Database& db, std::string_view table, const TextRow& cells) {
  const std::vector<std::string_view> marks(cells.size(), "?");
  SQLite::Statement insert(db, fmt::format("INSERT INTO {} VALUES ({})", table, Join(marks, ", ")));
  for (std::size_t i = 0; i < cells.size(); ++i) insert.bind(static_cast<int>(i + 1), std::string(cells[i]));
  insert.exec();
}

void SetBatchState(Store& store, BatchId batch, BatchState state) {
  store.db().Run("UPDATE batches SET state = ? WHERE id = ?",
                 kBatchStateNames[static_cast<std::size_t>(state)], batch);
}

std::vector<Batch> AllBatches(const Store& store) { return BatchesWhere(store, "TRUE"); }

Batch FindBatch(const Store& store, const std::string& number_or_name) {
  std::vector<Batch> found = BatchesWhere(store, "id = ?", ParseDigits(number_or_name).value_or(0));
  if (found.empty()) found = BatchesWhere(store, "name = ? AND state <> 'undone'", number_or_name);
  if (found.empty()) found = BatchesWhere(store, "name = ?", number_or_name);
  if (found.size() == 1) return found.front();
  if (found.empty())
    throw BadRequest("there is no batch " + Quoted(number_or_name),
                     {NameOfOperation("batches") + " lists them"});
  std::vector<std::string> numbers;
  numbers.reserve(found.size());
  for (const Batch& batch : found) numbers.push_back(std::to_string(batch.id));
  throw BadRequest("several batches are named " + Quoted(number_or_name),
                   {"give its number: " + Alternatives(numbers)});
}

std::optional<Batch> BatchThatLoaded(const Store& store, const std::string& digest) {
  const std::vector<Batch> found = BatchesWhere(
      store, "state <> 'undone' AND id IN (SELECT batch_id FROM batch_files WHERE digest = ?)", digest);
  return found.empty() ? std::nullopt : std::optional(found.back());
}

}  // namespace marcsift::store
