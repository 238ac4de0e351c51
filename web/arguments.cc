#include "web/arguments.h"

#include <fmt/format.h>
#include <rapidjson/document.h>

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"

namespace marcsift::web {
namespace {

Error WrongType(const std::string& name, std::string_view what) {
  return BadRequest(fmt::format("{} takes {}", Quoted(name), what));
}

std::string StringOf(const rapidjson::Value& value) {
  std::string text(value.GetString(), value.GetStringLength());
  if (!IsValidUtf8(text)) throw BadRequest("the request is not in UTF-8");
  return text;
}

Arguments::List ListOf(const std::string& name, const rapidjson::Value& value) {
  if (!value.IsArray()) throw WrongType(name, "text, a whole number, true, false or a list");
  Arguments::List list;
  for (const rapidjson::Value& item : value.GetArray()) {
    if (!item.IsString() && !item.IsNull()) throw WrongType(name, "only texts in its list");
    list.push_back(item.IsString() ? std::optional(StringOf(item)) : std::nullopt);
  }
  return list;
}

}  // namespace

Arguments::Arguments(std::string_view json, const std::vector<std::string>& names) {
  if (json.empty()) return;
  rapidjson::Document document;
  document.Parse<rapidjson::kParseIterativeFlag>(json.data(), json.size());
  if (document.HasParseError() || !document.IsObject()) throw BadRequest("the request is not a JSON object");
  for (const auto& [key, value] : std::as_const(document).GetObject()) {
    const std::string name = StringOf(key);
    if (std::ranges::count(names, name) == 0)
      throw BadRequest("this route has no member " + Quoted(name),
                       {names.empty() ? "it takes none" : "use " + Alternatives(names)});
    if (values_.contains(name)) throw BadRequest(Quoted(name) + " is given twice");
    if (value.IsBool()) {
      values_[name] = value.GetBool();
    } else if (value.IsInt64()) {
      values_[name] = std::int64_t{value.GetInt64()};
    } else if (value.IsString()) {
      values_[name] = StringOf(value);
    } else if (!value.IsNull()) {
      values_[name] = ListOf(name, value);
    }
  }
}

template <typename Type>
Type Arguments::Get(const std::string& name, std::string_view what, Type otherwise) const {
  if (!values_.contains(name)) return otherwise;
  if (!Is<Type>(name)) throw WrongType(name, what);
  return std::get<Type>(values_.at(name));
}

bool Arguments::Flag(const std::string& name) const { return Get<bool>(name, "true or false"); }

std::int64_t Arguments::Number(const std::string& name, std::int64_t most, std::int64_t otherwise) const {
  const std::string what = "a number from 0 to " + WithCommas(most);
  const std::int64_t number = Get(name, what, otherwise);
  if (number < 0 || number > most) throw WrongType(name, what);
  return number;
}

std::string Arguments::Text(const std::string& name) const {
  return Is<std::int64_t>(name) ? std::to_string(Get<std::int64_t>(name, ""))
                                : Get<std::string>(name, "text");
}

std::vector<std::string> Arguments::Texts(const std::string& name) const {
  if (Is<std::string>(name)) return {Text(name)};
  std::vector<std::string> texts;
  for (const std::optional<std::string>& cell : Cells(name)) {
    if (!cell) throw WrongType(name, "only texts in its list");
    texts.push_back(*cell);
  }
  return texts;
}

Arguments::List Arguments::Cells(const std::string& name) const { return Get<List>(name, "a list of texts"); }

}  // namespace marcsift::web
