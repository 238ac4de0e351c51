#pragma once

#include <vector>

#include "cluster/tables.h"
#include "store/remote.h"

// Makes the rows of versions of records.
namespace marcsift::cluster {

// The version's chunk is its load.
struct JudgedVersion {
  store::RemoteVersion stored;
  marc::Findings findings = {};
};

struct Shreds {
  Block records{ColumnsOf(Table::kRecords)};
  Block fields{ColumnsOf(Table::kFields)};
};

// If the versions ascend, the rows are in their tables' order, which spares the server a sort.
Shreds Shred(const std::vector<JudgedVersion>& versions);
Block FindingRows(const std::vector<JudgedVersion>& versions, LoadKey writer);
Block FoldRows();

}  // namespace marcsift::cluster
