#pragma once

#include "store/database.h"

namespace marcsift::query {

// Defines the table duplicate_groups('1 5,5 9,2 3'). Its argument is lists of records that belong together.
// For each `record_id` in them, ascending, `group_id` is the lowest one that any chain of lists connects it
// with.
void DefineDuplicateGroups(const store::Database& db);

}  // namespace marcsift::query
