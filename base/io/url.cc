#include "base/io/url.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/text/strings.h"
#include "base/text/utf8.h"

namespace marcsift {
namespace {

// A parameter whose name has one of these in it.
constexpr std::string_view kSecretNames[] = {"pass", "pwd", "key", "secret", "token", "auth"};

struct UrlParts {
  explicit UrlParts(std::string_view url) : path(url.substr(0, url.find_first_of("?#"))) {
    const std::string_view query = url.substr(0, url.find('#')).substr(path.size());
    for (const std::string_view parameter : Split(Slice(query, 1), '&')) {
      if (!parameter.empty()) parameters.emplace_back(parameter);
    }
  }

  std::string Joined() const {
    return std::string(path) + (parameters.empty() ? "" : "?") + Join(parameters, "&");
  }

  std::string_view path;  // With all before it.
  std::vector<std::string> parameters;
};

std::string_view ParameterName(std::string_view parameter) {
  return parameter.substr(0, parameter.find('='));
}

}  // namespace

bool IsWebAddress(std::string_view url) {
  const std::string start = ToLower(url.substr(0, 8));
  return start.starts_with("http://") || start.starts_with("https://");
}

std::string WithoutSecrets(std::string_view url) {
  std::string bare(url);
  const std::size_t host = Contains(url, "://") ? url.find("://") + 3 : 0;
  // A password may have an unescaped / ? or #, which only the colon before it gives away.
  const std::string_view authority = url.substr(host, url.find_first_of("/?#", host) - host);
  const std::string_view after_colon = Slice(authority, authority.rfind(':'));
  const bool ends_in_password = !Contains(authority, "@") && !Contains(after_colon, "]") &&
                                !after_colon.empty() && !IsDigits(after_colon.substr(1));
  const std::size_t at = ends_in_password ? url.substr(host).rfind('@') : authority.rfind('@');
  if (at != std::string_view::npos) bare.erase(host, at + 1);
  UrlParts parts(bare);
  for (std::string& parameter : parts.parameters) {
    const std::string name = ToLower(ParameterName(parameter));
    if (std::ranges::any_of(kSecretNames,
                            [&name](std::string_view secret) { return Contains(name, secret); }))
      parameter = parameter.substr(0, name.size()) + "=***";
  }
  return Printable(parts.Joined());
}

std::string PercentEncoded(std::string_view text) {
  std::string encoded;
  for (const char c : text)
    encoded += IsAlphanumeric(c) || IsOneOf(c, "-._~") ? std::string(1, c)
                                                       : fmt::format("%{:02X}", static_cast<std::uint8_t>(c));
  return encoded;
}

std::optional<std::string> ParameterOf(std::string_view url, std::string_view name) {
  for (const std::string& parameter : UrlParts(url).parameters) {
    if (ParameterName(parameter) != name) continue;
    std::string value;
    for (std::string_view rest = Slice(parameter, name.size() + 1); !rest.empty();) {
      const std::optional<std::int64_t> byte =
          rest.starts_with('%') ? ParseDigits(Slice(rest, 1, 2), 16) : std::nullopt;
      value += byte ? static_cast<char>(*byte) : (rest.front() == '+' ? ' ' : rest.front());
      rest = Slice(rest, byte ? 3 : 1);
    }
    return value;
  }
  return std::nullopt;
}

std::string WithoutParameter(std::string_view url, std::string_view name) {
  UrlParts parts(url);
  std::erase_if(parts.parameters,
                [name](const std::string& parameter) { return ParameterName(parameter) == name; });
  return parts.Joined();
}

std::string WithParameter(std::string_view url, std::string_view name, std::string_view value) {
  if (value.empty()) return std::string(url);
  std::string longer = WithoutParameter(url, name);
  longer.append(Contains(longer, "?") ? "&" : "?").append(name) += '=';
  return longer + PercentEncoded(value);
}

}  // namespace marcsift
