#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace marcsift::web {

// The members of a request's JSON object. One that is missing or null has its type's empty value, and one of
// another type throws Error.
class Arguments {
 public:
  using List = std::vector<std::optional<std::string>>;

  // Throws Error unless `json` is empty, or an object whose members all have one of the names.
  Arguments(std::string_view json, const std::vector<std::string>& names);

  bool Flag(const std::string& name) const;
  // From 0 up to `most`.
  std::int64_t Number(const std::string& name, std::int64_t most, std::int64_t otherwise = 0) const;
  // A number stands for its digits.
  std::string Text(const std::string& name) const;
  // One text stands for a list of it.
  std::vector<std::string> Texts(const std::string& name) const;
  // Texts and nulls.
  List Cells(const std::string& name) const;

 private:
  using Value = std::variant<bool, std::int64_t, std::string, List>;

  template <typename Type>
  Type Get(const std::string& name, std::string_view what, Type otherwise = {}) const;
  template <typename Type>
  bool Is(const std::string& name) const {
    return values_.contains(name) && std::holds_alternative<Type>(values_.at(name));
  }

  std::map<std::string, Value> values_;
};

}  // namespace marcsift::web
