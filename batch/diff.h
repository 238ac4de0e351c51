#pragma once

#include <functional>
#include <string>
#include <vector>

#include "marc/record.h"
#include "store/batches.h"

namespace marcsift::batch {

// What a batch did to one record.
struct RecordChange {
  struct Line {
    bool is_added;  // Otherwise removed.
    marc::Tag tag;
    std::string text;
  };

  store::RecordId id = 0;
  store::Fate fate = store::Fate::kAdded;  // Or replaced, or deleted.
  std::string control_number;
  std::string title;
  // In the order of their tags. A field that only moved is removed and added.
  std::vector<Line> lines;
};

// The lines that turn `before` into `after`; either may be null.
std::vector<RecordChange::Line> FieldChanges(const marc::Record* before, const marc::Record* after);

// Of two states of a record, of which either may be null.
RecordChange Difference(store::RecordId id, const marc::Record* before, const marc::Record* after);

// In the order of ids. `wants_next` is asked before each record is read. Throws Error if the batch's history
// is gone.
void ForEachChange(const store::Store& store, const store::Batch& batch,
                   const std::function<void(const RecordChange&)>& visit,
                   const std::function<bool()>& wants_next = {});

}  // namespace marcsift::batch
