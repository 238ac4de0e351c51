#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "marc/kind.h"
#include "validate/profile.h"

namespace marcsift::validate {

// Plain text, ending in a line end, about a tag, a subfield (773$t), an indicator (245 ind2), a position
// (008/23, LDR/06, 773$7/0) or a rule. An empty subject lists the rules. Without a `kind`, the first format
// that has the subject answers. Throws Error, with a suggestion, for an unknown subject.
std::string Describe(const Profile& profile, std::string_view subject, std::optional<marc::Kind> kind);

}  // namespace marcsift::validate
