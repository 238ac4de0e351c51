#pragma once

#include <rapidjson/fwd.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace marcsift::validate {

// A JSON value that knows its way from the root. Asking for what it is not throws an Error with that path.
struct Node {
  const rapidjson::Value* value;
  std::string key;
  std::string path;

  [[noreturn]] void Fail(std::string_view cause) const;
  std::vector<Node> Members() const;
  std::optional<Node> Find(const std::string& name) const;
  std::string Text() const;

  // The same of a member, which may be absent.
  std::vector<Node> MembersOf(const std::string& name) const;
  std::string TextOf(const std::string& name) const;
  bool Says(const std::string& name) const;
};

}  // namespace marcsift::validate
