#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "validate/profile.h"
#include "validate/standard/formats.h"

namespace marcsift::validate {

struct Profile::Content {
  explicit Content(std::optional<int> edition) : formats(edition) {}

  // The built-in rules, and then the house's.
  std::vector<std::string> RuleNames() const;

  Formats formats;
  // Whether undefined tags with a 9 or a letter, and $9, pass unflagged.
  bool allows_local = true;
  // Where they differ from the defaults.
  std::map<std::string, marc::Severity, std::less<>> severities;
  std::vector<QuestionRule> question_rules;
  std::vector<Waiver> waivers;
};

}  // namespace marcsift::validate
