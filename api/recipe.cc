#include "marcsift/api/recipe.h"

#include <algorithm>

#include "api/session.h"
#include "base/io/file_source.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "validate/house_rules/setting.h"

namespace marcsift::api {

std::vector<RecipeSetting> ReadRecipe(const std::string& path, const std::vector<std::string>& names,
                                      const Context& context) {
  using Type = validate::Setting::Type;
  Session(context).Reads(path);
  std::vector<RecipeSetting> settings;
  const validate::Setting recipe = validate::Setting::Parse(path, ReadTextFile(path));
  for (const validate::Setting& member : recipe.Members()) {
    RecipeSetting setting{.name = ReplaceAll(member.key, "_", "-"),
                          .line = PlaceNamed(member.origin).line,
                          .is_list = member.type == Type::kList};
    if (std::ranges::count(settings, setting.name, &RecipeSetting::name) > 0)
      member.Fail("the key " + Quoted(setting.name) + " is given twice");
    if (std::ranges::count(names, setting.name) == 0) {
      const std::optional<std::string> nearest = NearestWord(setting.name, names);
      throw Error(ErrorKind::kRequest, {path, setting.line}, "there is no key " + Quoted(setting.name),
                  {nearest ? "did you mean " + *nearest + '?' : "use " + Alternatives(names)});
    }
    if (member.type == Type::kFlag) setting.truth = member.Flag();
    for (const validate::Setting& item :
         setting.truth ? std::span<const validate::Setting>() : member.Items()) {
      if (item.type != Type::kText && item.type != Type::kInteger)
        item.Fail(setting.name + " takes text in quotes");
      setting.values.push_back(item.text);
    }
    settings.push_back(std::move(setting));
  }
  return settings;
}

}  // namespace marcsift::api
