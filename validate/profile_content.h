#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "marc/kind.h"
#include "validate/profile.h"
#include "validate/standard/definitions.h"

namespace marcsift::validate {

struct Profile::Content {
  std::array<Definitions, marc::kKindNames.size()> formats;
  // Whether undefined tags with a 9 or a letter, and $9, pass unflagged.
  bool allows_local = true;
  // Where they differ from the defaults.
  std::map<std::string, marc::Severity, std::less<>> severities;
  std::vector<QuestionRule> question_rules;
  std::vector<Waiver> waivers;

  Definitions& Of(marc::Kind kind) { return formats[static_cast<std::size_t>(kind)]; }
  const Definitions& Of(marc::Kind kind) const { return formats[static_cast<std::size_t>(kind)]; }
};

}  // namespace marcsift::validate
