#pragma once

#include <string>

#include "marc/kind.h"
#include "validate/profile.h"

namespace marcsift::validate {

// The profile's definitions for one format, as an Avram schema.
std::string DescribeAsAvram(const Profile& profile, marc::Kind kind);

}  // namespace marcsift::validate
