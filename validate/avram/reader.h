#pragma once

#include <optional>
#include <string>

#include "marc/kind.h"
#include "validate/standard/definitions.h"

namespace marcsift::validate {

struct AvramSchema {
  Definitions definitions;
  // The format that the schema's Leader/06, or else its title, points to. None: it is for every record.
  std::optional<marc::Kind> kind;

  bool Describes(marc::Kind other) const { return !kind || *kind == other; }
};

// Throws Error, naming the file and the line or key of a mistake.
AvramSchema ReadAvram(const std::string& file_name, const std::string& text);

}  // namespace marcsift::validate
