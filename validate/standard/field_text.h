#pragma once

#include <string>

#include "validate/standard/definitions.h"

// Definitions as plain text for people. Each result is whole lines.
namespace marcsift::validate {

// The indicators, subfields and positions of a field, without the codes of positions.
std::string FieldText(const FieldSpec& field);
std::string IndicatorText(const FieldSpec& field, int which);
// With the codes of its positions.
std::string SubfieldText(const SubfieldSpec& subfield);
// With its codes.
std::string PositionText(const Position& position);

// "773 Host item entry (repeatable; required in ...)", without a line end.
std::string FieldHeading(const FieldSpec& field);
// As the standard prints it, with # for a blank.
std::string WrittenCode(const Code& code);

}  // namespace marcsift::validate
