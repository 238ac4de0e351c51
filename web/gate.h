#pragma once

#include <atomic>
#include <cstdint>
#include <string>

#include "web/http_server.h"

namespace marcsift::web {

// 128 random bits, in hexadecimal.
std::string NewSecret();

// Decides who gets in. Its checks throw Refusal, and are safe on any thread.
//
// The token is never a cookie, since browsers send those to every port of a host.
class Gate {
 public:
  explicit Gate(std::uint16_t port) : port_(port) {}

  std::string AddressWithToken() const;
  std::string AddressForOneVisit() const;

  // Refuses what a page of another origin has sent, or has sent here under another name.
  void RequireOwnSite(const HttpRequest& request) const;
  void RequireToken(const HttpRequest& request) const;
  // Gives the token for the code in AddressForOneVisit, but only once.
  std::string Redeem(const std::string& code);

 private:
  std::uint16_t port_;
  std::string token_ = NewSecret();
  std::string code_ = NewSecret();
  std::atomic<bool> is_redeemed_ = false;
};

}  // namespace marcsift::web
