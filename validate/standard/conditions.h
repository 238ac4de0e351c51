#pragma once

#include <string_view>

#include "marc/record.h"

namespace marcsift::validate {

// When a field or subfield is required or forbidden.
struct Condition {
  std::string_view name;  // As the data files write it.
  std::string_view when;  // Ends the sentence "It is required".
  // `field` is null where the condition is on a whole field.
  bool (*holds)(const marc::Record& record, const marc::Field* field);
};

const Condition& Always();
// The empty name is Always. Null for an unknown one.
const Condition* FindCondition(std::string_view name);

}  // namespace marcsift::validate
