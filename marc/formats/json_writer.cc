#include <fmt/core.h>

#include <algorithm>

#include "marc/formats/json.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::json {

void AppendString(std::string& out, std::string_view text) {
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

void Write(const Record& record, WriteContext& /*context*/, std::string& out) {
  const auto put = [&out](std::string_view punctuation, std::string_view text) {
    out += punctuation;
    AppendString(out, text);
  };
  put("{\"leader\":", UnicodeLeader(record));
  out += ",\"fields\":[";
  for (const Field& field : record.fields()) {
    put(&field == record.fields().data() ? "{" : ",{", field.tag.text());
    if (field.is_control) {
      put(":", field.value);
      out += '}';
      continue;
    }
    put(":{\"ind1\":", {&field.ind1, 1});
    put(",\"ind2\":", {&field.ind2, 1});
    out += ",\"subfields\":[";
    for (const Subfield& subfield : field.subfields) {
      put(&subfield == field.subfields.data() ? "{" : ",{", ToUtf8(subfield.code));
      put(":", subfield.value);
      out += '}';
    }
    out += "]}}";
  }
  out += "]}";
}

}  // namespace marcsift::marc::json
