#pragma once

#include <cstdint>
#include <vector>

#include "store/database.h"

namespace marcsift::query {

// Sets of record ids for one run of a statement, as bitmaps. SQLite's own IN builds and searches a b-tree,
// which takes longer than reading the rows does.
//
//   record_set(id)    an aggregate: the number of a new set of these ids, or NULL for none
//   in_set(set, id)   whether the set has the id
//   members(set)      a table of the set's ids, ascending, in the column `id`
class RecordSets {
 public:
  // Defines the three functions, which this object must outlive.
  explicit RecordSets(const store::Database& db);
  RecordSets(const RecordSets&) = delete;
  RecordSets& operator=(const RecordSets&) = delete;

  // Drops all sets. The next ones can hold the ids from `first` to `last`.
  void Reset(store::RecordId first, store::RecordId last);

 private:
  class Members;

  void Add(std::int64_t& set, store::RecordId id);
  bool Has(std::int64_t set, store::RecordId id) const;

  store::RecordId first_ = 1;
  store::RecordId last_ = 0;
  std::vector<std::vector<bool>> sets_;  // Numbered from 1.
};

}  // namespace marcsift::query
