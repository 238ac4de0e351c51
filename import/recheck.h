#pragma once

#include "import/checker.h"
#include "store/store.h"

namespace marcsift::import {

// Gives every record the findings and flags of `checks`, and makes the store remember that profile. Former
// versions are checked too, so that an undo brings back no stale flags. The caller commits.
void Recheck(store::Store& store, const Checks& checks);

}  // namespace marcsift::import
