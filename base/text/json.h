#pragma once

#include <concepts>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace marcsift {

// Appends UTF-8 `text` as a JSON string, with every control character escaped.
void AppendJsonString(std::string& out, std::string_view text);

// A JSON value, kept as its text. The constructors are implicit, so that an object reads as a list of
// members.
class Json {
 public:
  Json() : text_("null") {}
  // Bytes that are not UTF-8 become U+FFFD.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool truth) : text_(truth ? "true" : "false") {}
  template <std::integral Number>
  Json(Number number) : text_(std::to_string(number)) {}
  template <typename Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  template <typename Value>
  Json(const std::vector<Value>& values)
      : Json(Array(values, [](const Value& value) { return Json(value); })) {}

  static Json Object(std::initializer_list<std::pair<std::string_view, Json>> members);
  template <typename Range, typename Convert>
  static Json Array(const Range& range, Convert convert) {
    Json array = OfText("[]");
    for (const auto& item : range) array.Append(convert(item));
    return array;
  }
  // `text` must be JSON already.
  static Json OfText(std::string text);

  // To an object, and to an array.
  Json& Add(std::string_view name, const Json& value);
  void Append(const Json& value) { Insert(value.text_); }

  const std::string& text() const { return text_; }

 private:
  void Insert(std::string_view item);

  std::string text_;
};

}  // namespace marcsift
