#pragma once

#include "marc/tag_set.h"
#include "validate/house_rules/setting.h"
#include "validate/profile.h"

namespace marcsift::validate {

// Carries out one [[field]] table.
void ApplyFieldRule(const Setting& table, Profile::Content& content);

// "650", "7XX", "100,110" or a list of these.
marc::TagSet ReadTags(const Setting& setting);
// `name` is "a" or "$a".
char ReadSubfieldCode(const Setting& setting, std::string_view name);

}  // namespace marcsift::validate
