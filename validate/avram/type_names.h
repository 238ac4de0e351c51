#pragma once

#include <array>
#include <string_view>

#include "marc/kind.h"

namespace marcsift::validate {

// Avram's record types for the layouts of 006 and 008, in the order of marc::Material.
inline constexpr std::array<std::string_view, marc::kMaterialNames.size()> kAvramMaterials = {
    "BK", "CR", "MP", "MU", "VM", "CF", "MX"};

}  // namespace marcsift::validate
