#include "web/gate.h"

#include <fmt/format.h>

#include <array>

#include "base/io/platform.h"
#include "base/io/url.h"
#include "base/text/strings.h"
#include "web/refusal.h"

namespace marcsift::web {
namespace {

// Its time does not tell how much of `given` is right.
bool IsSecret(std::string_view given, std::string_view secret) {
  if (given.size() != secret.size()) return false;
  unsigned difference = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) difference |= static_cast<unsigned>(given[i] ^ secret[i]);
  return difference == 0;
}

Refusal WithoutToken() {
  return {HttpStatus::kUnauthorized,
          "this browser does not have the workbench's token",
          {"open the address that `marcsift serve` printed"}};
}

}  // namespace

std::string NewSecret() {
  std::array<std::uint8_t, 16> bytes{};
  FillWithSecrets(bytes);
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string Gate::AddressWithToken() const {
  return fmt::format("http://127.0.0.1:{}/?token={}", port_, token_);
}

std::string Gate::AddressForOneVisit() const {
  return fmt::format("http://127.0.0.1:{}/?visit={}", port_, code_);
}

void Gate::RequireOwnSite(const HttpRequest& request) const {
  const std::string host = ToLower(request.header("Host").value_or(""));
  const std::string port = port_ == 80 ? "" : fmt::format(":{}", port_);
  if (host != "127.0.0.1" + port && host != "localhost" + port)
    throw Refusal(HttpStatus::kForbidden, "the workbench does not answer to that host name");
  const std::string own = "http://" + host;
  // A link from elsewhere may open the page, which holds no data.
  const std::string site = request.path() == "/" ? "none" : request.header("Sec-Fetch-Site").value_or("none");
  if (request.header("Origin").value_or(own) != own || (site != "none" && site != "same-origin"))
    throw Refusal(HttpStatus::kForbidden, "the workbench does not answer to other pages");
}

void Gate::RequireToken(const HttpRequest& request) const {
  if (!IsSecret(request.header("Authorization").value_or(""), "Bearer " + token_) &&
      !IsSecret(ParameterOf(request.target, "token").value_or(""), token_))
    throw WithoutToken();
}

std::string Gate::Redeem(const std::string& code) {
  if (!IsSecret(code, code_) || is_redeemed_.exchange(true)) throw WithoutToken();
  return token_;
}

}  // namespace marcsift::web
