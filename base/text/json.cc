#include "base/text/json.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/utf8.h"

namespace marcsift {

void AppendJsonString(std::string& out, std::string_view text) {
  const auto is_ordinary = [](char c) {
    return static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\' && c != '\x7F' && c != '\xC2';
  };
  out += '"';
  while (true) {
    const auto ordinary =
        static_cast<std::size_t>(std::ranges::find_if_not(text, is_ordinary) - text.begin());
    out.append(text.data(), ordinary);
    text.remove_prefix(ordinary);
    if (text.empty()) break;
    const char32_t character = ConsumeCharacter(text);
    if (character == '\n') {
      out += "\\n";
    } else if (IsControlCharacter(character)) {
      out += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(character));
    } else {
      if (character < 0x80) out += '\\';
      AppendCharacter(out, character);
    }
  }
  out += '"';
}

Json::Json(std::string_view text) {
  AppendJsonString(text_, IsValidUtf8(text) ? text : std::string_view(RepairUtf8(text)));
}

Json Json::Object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json object = OfText("{}");
  for (const auto& [name, value] : members) object.Add(name, value);
  return object;
}

Json Json::OfText(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

Json& Json::Add(std::string_view name, const Json& value) {
  Insert(Json(name).text_ + ':' + value.text_);
  return *this;
}

void Json::Insert(std::string_view item) {
  const char closing = text_.back();
  text_.pop_back();
  text_.append(text_.size() > 1 ? "," : "").append(item) += closing;
}

}  // namespace marcsift
