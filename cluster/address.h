#pragma once

#include <cstdint>
#include <string>

namespace marcsift::cluster {

// A server's HTTP port.
struct Node {
  std::string host;
  std::int64_t port = 0;

  std::string Name() const { return host + ':' + std::to_string(port); }
};

// clickhouse://[USER@]HOST[:PORT]/DATABASE[?cluster=NAME]. The two names are safe to write into SQL.
struct Address {
  std::string text;
  bool is_secure = false;
  std::string user = "default";
  Node entry = {};
  std::string database = {};
  std::string cluster = {};
};

// Throws Error, which never shows a password.
Address ParseAddress(const std::string& text);

}  // namespace marcsift::cluster
