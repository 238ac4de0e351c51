#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "marcsift/context.h"

namespace marcsift::api {

// One key of a recipe, which is the name of an option of `marcsift import`.
struct RecipeSetting {
  std::string name = {};  // In lower case, with hyphens.
  std::int64_t line = 0;
  std::optional<bool> truth = {};
  std::vector<std::string> values = {};  // If the value is not true or false.
  bool is_list = false;
};

// Reads a TOML file whose keys are among `names`. Throws Error, naming the line.
std::vector<RecipeSetting> ReadRecipe(const std::string& path, const std::vector<std::string>& names,
                                      const Context& context = {});

}  // namespace marcsift::api
