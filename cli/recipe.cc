#include "cli/recipe.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/error.h"
#include "base/overloaded.h"
#include "base/text/strings.h"
#include "base/text/wording.h"
#include "cli/arguments.h"
#include "cli/console.h"
#include "marcsift/api/reading.h"
#include "marcsift/api/recipe.h"

namespace marcsift::cli {
namespace {

// Makes `value` the path of the file of that name in the recipe's folder, if there is one.
void LookBesideRecipe(const Option& option, const std::filesystem::path& folder, std::string& value) {
  const std::filesystem::path path = folder / value;
  if (folder.empty() || !std::filesystem::exists(path) || std::filesystem::is_directory(path)) return;
  if (option.names == "--profile" && std::ranges::count(api::BuiltInProfileNames(), ToLower(value)) > 0) {
    Note(
        fmt::format("the file {} is taken as the profile; for the built-in one of that name, rename the file",
                    path.string()));
  }
  value = path.string();
}

void Apply(const api::RecipeSetting& setting, const Option& option, const std::filesystem::path& folder) {
  if (std::holds_alternative<bool*>(option.target)) {
    if (!setting.truth) throw BadRequest(setting.name + " takes true or false");
    if (*setting.truth) Assign(option, {});
    return;
  }
  if (setting.truth || (setting.is_list && !std::holds_alternative<std::vector<std::string>*>(option.target)))
    throw BadRequest(setting.name + " takes text in quotes");
  std::vector<std::string> values = setting.values;
  if (option.IsSet() || values.empty()) return;
  if (option.names == "--profile" || option.names == "--schema" || option.names == "--edit-file" ||
      option.names == "--authorities" || option.names == "--template") {
    for (std::string& value : values) LookBesideRecipe(option, folder, value);
  }
  Assign(option, values);
}

}  // namespace

void ApplyRecipe(const std::string& path, const std::vector<Option>& options) {
  std::vector<std::string> keys;
  keys.reserve(options.size());
  for (const Option& option : options) keys.emplace_back(option.LongName().substr(2));
  for (const api::RecipeSetting& setting : api::ReadRecipe(path, keys)) {
    try {
      Apply(setting, options[static_cast<std::size_t>(std::ranges::find(keys, setting.name) - keys.begin())],
            std::filesystem::path(path).parent_path());
    } catch (const Error& cause) {
      throw cause.Within({path, setting.line});
    }
  }
}

std::string AsTyped(const std::vector<Option>& options) {
  std::vector<std::string> words;
  for (const Option& option : options) {
    if (!option.IsSet()) continue;
    const auto add = [&](const std::string& value) {
      words.push_back(fmt::format("{} {}", option.LongName(), ShellQuoted(value)));
    };
    std::visit(Overloaded{[&](bool*) { words.emplace_back(option.LongName()); },
                          [&](std::string* text) { add(*text); },
                          [&](std::vector<std::string>* list) { std::ranges::for_each(*list, add); },
                          [&](std::optional<std::int64_t>* number) { add(std::to_string(number->value())); }},
               option.target);
  }
  return Join(words, " ");
}

}  // namespace marcsift::cli
