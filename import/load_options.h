#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/checker.h"
#include "batch/diff.h"
#include "marc/inputs.h"
#include "marc/tag_set.h"
#include "marcsift/context.h"
#include "query/audit.h"
#include "store/batches.h"
#include "store/harvests.h"
#include "store/patience.h"

namespace marcsift::import {

enum class OnMatch : std::uint8_t { kReplace, kMerge, kSkip, kAdd };

enum class OnMiss : std::uint8_t { kAdd, kSkip };

// What became of one record that was read.
struct Outcome {
  const store::Origin& origin;
  store::Fate fate;
  store::RecordId record_id;  // The stored record that it became or matched; 0 if none.
  std::string_view control_number;
  std::string_view cause;  // Why it was set aside or skipped.
  // These are given only for `describes_outcomes`. The difference is of a record that is replaced or deleted.
  std::string_view title = {};
  const batch::RecordChange* difference = nullptr;
};

struct LoadOptions {
  // Whether records find their stored ones by the identifiers that an OAI-PMH server gives them.
  bool MatchesByIdentifier() const { return harvest && harvest->IsOai(); }
  bool Matches() const { return !match.empty() || MatchesByIdentifier(); }

  std::vector<std::string> files;
  const marc::Format* format = nullptr;
  std::string encoding;
  std::shared_ptr<const marc::Converter> converter;  // Set if the files are spreadsheets.
  std::optional<store::Harvest> harvest;             // Set if the one file has the pages of a harvest.
  batch::ProfileChoice profile;
  unsigned threads = 1;

  std::string name;         // Empty: the files' names.
  std::string description;  // The options, for the history.
  bool again = false;
  bool dry_run = false;

  std::vector<std::string> match;
  OnMatch on_match = OnMatch::kReplace;
  OnMiss on_miss = OnMiss::kAdd;
  bool deletes_all = false;
  bool trusts_key = false;  // A match by ISBN or ISSN holds, whatever the titles are.
  bool only_newer = false;
  bool joins = false;  // Neighbours with one 001 are the parts of one record.
  std::vector<std::string> protect;

  marc::TagSet drop;
  std::vector<std::string> add;
  std::vector<query::NamedQuestion> changes;
  std::string stamp;  // The 005 for the records that those change, or empty.
  std::vector<std::string> reject;
  std::string rejects_path;

  // These may be called on any thread, but never two at once.
  std::function<void(const Outcome&)> on_set_aside = [](const Outcome&) {};
  std::function<void(const Outcome&)> on_outcome;  // Optional; slows the load.
  bool describes_outcomes = false;
  // Optional. It is given the records that are done, and the bytes that were taken from the files.
  std::function<void(std::int64_t, std::uint64_t)> on_progress;
  // Its flag cancels the whole load, with nothing changed.
  store::Patience patience;
  std::shared_ptr<query::ValueLists> lists = std::make_shared<query::ValueLists>();
  Sink sink;  // For `rejects_path`, if that is "-".
};

}  // namespace marcsift::import
