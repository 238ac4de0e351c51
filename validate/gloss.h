#pragma once

#include <string>
#include <vector>

#include "marc/record.h"
#include "validate/profile.h"

// The standard's words for the parts of one record. A label or meaning that it does not have is empty.
namespace marcsift::validate {

// An indicator, or some positions of a fixed field.
struct CodeGloss {
  std::string part;  // As in marc::Place: "ind1" or "/35-37".
  std::string label;
  std::string value;
  std::string meaning;
};

struct FieldGloss {
  std::string label;
  std::vector<CodeGloss> codes;
  std::vector<std::string> subfields;  // The label of each.
};

// `field` is one of the record's, or its leader as a control field. An 880 is read as the field that it
// stands for.
FieldGloss GlossOf(const Profile& profile, const marc::Record& record, const marc::Field& field);

}  // namespace marcsift::validate
