#include "cluster/address.h"

#include <algorithm>

#include "base/error.h"
#include "base/text/strings.h"

namespace marcsift::cluster {
namespace {

bool IsMadeOf(std::string_view name, std::string_view marks) {
  return !name.empty() &&
         std::ranges::all_of(name, [marks](char c) { return IsAlphanumeric(c) || IsOneOf(c, marks); });
}

// The address is left out, since a mistake in it may be a password.
Error BadAddress(const std::string& reason) {
  return BadRequest("the catalog's address " + reason,
                    {"write clickhouse://[USER@]HOST[:PORT]/DATABASE[?cluster=NAME], and put any password in "
                     "MARCSIFT_PASSWORD"});
}

}  // namespace

Address ParseAddress(const std::string& text) {
  const std::string_view scheme = Slice(text, 0, text.find(':'));
  Address address{text, ToLower(scheme) == "clickhouses"};
  std::string_view rest = Slice(text, scheme.size());
  if (!ConsumePrefix(rest, "://")) throw BadAddress("lacks its //");
  if (const std::size_t at = rest.rfind('@'); at != std::string_view::npos) {
    if (Contains(rest.substr(0, at), ":")) throw BadAddress("has a password, which others could read there");
    address.user = rest.substr(0, at);
    if (!IsMadeOf(address.user, "_-.@")) throw BadAddress("has a user's name that cannot be used");
    rest.remove_prefix(at + 1);
  }
  const std::string_view server = rest.substr(0, rest.find('/'));
  const std::size_t colon = server.ends_with(']') ? std::string_view::npos : server.rfind(':');
  address.entry = {std::string(server.substr(0, colon)), address.is_secure ? 8443 : 8123};
  if (colon != std::string_view::npos) address.entry.port = ParseDigits(server.substr(colon + 1)).value_or(0);
  if (!IsMadeOf(address.entry.host, address.entry.host.starts_with('[') ? "[]:." : "_-."))
    throw BadAddress("names no host");
  if (address.entry.port < 1 || address.entry.port > UINT16_MAX)
    throw BadAddress("has a port that cannot be");

  rest = Slice(rest, server.size() + 1);
  const std::size_t mark = std::min(rest.find('?'), rest.size());
  address.database = TrimEnd(rest.substr(0, mark), "/");
  if (!IsMadeOf(address.database, "_-"))
    throw BadAddress("needs a database's name of letters, digits, _ and -");
  if (rest.remove_prefix(mark); rest.empty()) return address;
  if (!ConsumePrefix(rest, "?cluster=") || !IsMadeOf(rest, "_-."))
    throw BadAddress("can end only in ?cluster= and a cluster's name");
  address.cluster = rest;
  return address;
}

}  // namespace marcsift::cluster
