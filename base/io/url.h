#pragma once

#include <optional>
#include <string>
#include <string_view>

// Addresses of servers, as text.
namespace marcsift {

// Whether it starts with http:// or https://.
bool IsWebAddress(std::string_view url);
// Without a user and password, and with *** for the value of a parameter such as apikey. Messages and stores
// get only this form.
std::string WithoutSecrets(std::string_view url);

// With every byte escaped but letters, digits and -._~
std::string PercentEncoded(std::string_view text);

// Decoded; none if the address lacks it.
std::optional<std::string> ParameterOf(std::string_view url, std::string_view name);
std::string WithoutParameter(std::string_view url, std::string_view name);
// With the parameter at the end, in place of any of that name. An empty value adds none.
std::string WithParameter(std::string_view url, std::string_view name, std::string_view value);

}  // namespace marcsift
