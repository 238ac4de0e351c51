#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "marc/finding.h"
#include "marc/kind.h"
#include "marc/record.h"

// What questions and reports ask of the standard. Each call is cheap even as the first of a process.
namespace marcsift::validate {

// The field's name in that format, as in "Host item entry"; empty if the format does not define it.
std::string_view FieldName(marc::Kind kind, marc::Tag tag);

// The current subfields of that field, each as "$a" with its name.
std::vector<std::pair<std::string_view, std::string_view>> SubfieldNames(marc::Kind kind, marc::Tag tag);

// False only if MARC 21 defines the tag, and no format has or had that subfield in it. $9 is always local.
bool MayHaveSubfield(marc::Tag tag, marc::SubfieldCode code);

// How many positions the leader or a fixed field (005-008) has at most, in any format; none for other tags.
std::optional<std::size_t> PositionCount(marc::Tag tag);

// False only if that format defines the tag as not repeatable.
bool IsRepeatable(marc::Kind kind, marc::Tag tag);

// The name of a language by its MARC code; empty if there is none.
std::string_view LanguageName(std::string_view code);

struct RuleSummary {
  std::string_view name;
  std::string_view explanation;                       // A sentence or two for a cataloger.
  std::string_view fix;                               // The usual fix.
  std::string_view example;                           // Something that breaks the rule.
  std::string_view group;                             // With underscores for spaces.
  marc::Severity severity = marc::Severity::kNotice;  // The default.
  bool is_optional = false;                           // Off until a profile turns it on.
};
// Every built-in rule, the reading rules included.
std::vector<RuleSummary> RuleSummaries();

}  // namespace marcsift::validate
