#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marc/record.h"
#include "store/database.h"

namespace marcsift::store {

using ValueVisitor = std::function<void(RecordId id, std::size_t field_no, std::string_view value)>;

// Visits the value, in NFC, of each current subfield that has this code and, if one is given, this tag. Code
// 0 stands for the whole text of the fields of the tag, which must then be given.
void ForEachValue(const Database& db, std::optional<marc::Tag> tag, marc::SubfieldCode code,
                  const ValueVisitor& visit);

// Visits that of each current record whose id is below `end`, which is empty if it has none.
void ForEachControlNumber(const Database& db, RecordId end,
                          const std::function<void(std::string_view)>& visit);
// The batch that last changed a current record; 0 if there is no such record.
BatchId BatchOf(const Database& db, RecordId id);

// Whether a version of a record has such a field.
bool HasTag(const Database& db, marc::Tag tag);

// Every tag that a version of a record has.
std::vector<std::string> TagsIn(const Database& db);

}  // namespace marcsift::store
