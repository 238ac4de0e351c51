#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/store.h"

namespace marcsift::store {

// What became of a record that a load read.
enum class Fate : std::uint8_t { kAdded, kReplaced, kUnchanged, kSkipped, kDeleted, kSetAside };
inline constexpr std::array<std::string_view, 6> kFateNames = {"added",   "replaced", "unchanged",
                                                               "skipped", "deleted",  "set_aside"};

struct FateCounts {
  std::array<std::int64_t, kFateNames.size()> by_fate{};

  std::int64_t& operator[](Fate fate) { return by_fate[static_cast<std::size_t>(fate)]; }
  std::int64_t operator[](Fate fate) const { return by_fate[static_cast<std::size_t>(fate)]; }
  std::int64_t read() const { return std::accumulate(by_fate.begin(), by_fate.end(), std::int64_t{0}); }
};

// Where a record stood in the input.
struct Origin {
  std::string file;
  std::int64_t record_no = 0;
  std::int64_t byte_offset = 0;
};

enum class BatchState : std::uint8_t { kLoaded, kUndone, kFinal };

struct Batch {
  BatchId id = 0;
  std::string name;
  BatchState state = BatchState::kLoaded;
  std::string loaded_at = {};

  // batch 3 ("springer")
  std::string Label() const;
};

BatchId NextBatchId(const Store& store);
void BeginBatch(Store& store, BatchId id, const std::string& name, const std::string& options);
void AddBatchFile(Store& store, BatchId batch, const std::string& name, const std::string& digest);
void AddSetAside(Store& store, BatchId batch, const Origin& origin, const std::string& cause,
                 std::string_view bytes);
void FinishBatch(Store& store, BatchId batch, const FateCounts& counts);
// Gives a new store the list of batches that another has, without their records.
void CopyBatches(const Store& from, Store& to);
void CopySettings(const Store& from, Store& to);
// For the small tables that those two copy, which have no NULL.
using TextRow = std::vector<std::string_view>;
void ForEachRowAsText(const Database& db, std::string_view table,
                      const std::function<void(const TextRow&)>& visit);
void InsertTextRow(Database& db, std::string_view table, const TextRow& cells);

void SetBatchState(Store& store, BatchId batch, BatchState state);
std::vector<Batch> AllBatches(const Store& store);

// By number, or else by name. Throws Error if there is none, or if the name is that of several.
Batch FindBatch(const Store& store, const std::string& number_or_name);
// The last batch, not undone, that loaded a file with this content.
std::optional<Batch> BatchThatLoaded(const Store& store, const std::string& digest);

}  // namespace marcsift::store
