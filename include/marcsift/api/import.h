#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marcsift/api/changes.h"
#include "marcsift/api/edit.h"
#include "marcsift/api/reading.h"
#include "marcsift/api/rows.h"
#include "marcsift/context.h"

namespace marcsift::api {

enum class OnMatch : std::uint8_t { kReplace, kMerge, kSkip, kAdd };
enum class OnMiss : std::uint8_t { kAdd, kSkip };

enum class Fate : std::uint8_t { kAdded, kReplaced, kUnchanged, kSkipped, kDeleted, kSetAside };
inline constexpr std::string_view kFateNames[] = {"added",   "replaced", "unchanged",
                                                  "skipped", "deleted",  "set_aside"};
// In the order of their enumerators.
inline constexpr std::string_view kOnMatchNames[] = {"replace", "merge", "skip", "add"};
inline constexpr std::string_view kOnMissNames[] = {"add", "skip"};

// What becomes of one record that is read.
struct LoadedRecord {
  std::string file = {};
  std::int64_t record_no = 0;
  Fate fate = Fate::kAdded;
  std::string cause = {};  // Why it is skipped or set aside.
  // Its id is that of the stored record, or 0. It has lines only where that is replaced.
  EditSample record = {};
};

// The members are the options of `marcsift import`, which the manual's page on loading explains.
struct ImportRequest {
  std::string store = {};
  std::vector<std::string> files = {};
  Reading reading = {};
  std::string name = {};         // Of the batch. By default it is that of the files.
  std::string description = {};  // Kept as the batch's options.
  bool again = false;
  bool dry_run = false;

  std::vector<std::string> match = {};
  // These need `match`.
  std::optional<OnMatch> on_match = {};
  std::optional<OnMiss> on_miss = {};
  std::vector<std::string> protect = {};
  bool delete_matches = false;
  bool trust_key = false;
  bool only_newer = false;

  bool join = false;
  std::vector<std::string> drop = {};
  std::vector<std::string> add = {};
  ChangeSet changes = {};  // They run after `drop` and `add`, and before a record is checked.
  std::vector<std::string> reject = {};

  // Gets a row for each record, with its fate.
  std::optional<RowTarget> list = {};
  std::function<void(const SetAside&)> on_set_aside = {};
  // Files that the caller has read for this request, and that no output may replace.
  std::vector<std::string> other_inputs = {};
  // It is given each record, in the order of the files.
  std::function<void(const LoadedRecord&)> on_record = {};
};

struct RuleCount {
  Severity severity = Severity::kNotice;  // The gravest.
  std::int64_t findings = 0;
};

struct ImportResult {
  std::int64_t batch = 0;
  std::string name = {};
  // The six after `read` add up to it.
  std::int64_t read = 0;
  std::int64_t added = 0;
  std::int64_t replaced = 0;
  std::int64_t unchanged = 0;
  std::int64_t skipped = 0;
  std::int64_t deleted = 0;
  std::int64_t set_aside = 0;
  // The rest is about the records that were added or replaced.
  std::int64_t with_errors = 0;
  std::int64_t with_warnings = 0;
  std::int64_t waived = 0;
  std::map<std::string, RuleCount> findings = {};
  // Records that stayed as they were, since a change would have left them with no fields. A note names each.
  std::int64_t would_be_empty = 0;
};

// Loads the files as one batch, whole or not at all, and creates the store if there is none.
ImportResult Import(const ImportRequest& request, const Context& context = {});

}  // namespace marcsift::api
