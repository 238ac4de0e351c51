#pragma once

#include <string>

#include "base/error.h"
#include "web/http_server.h"

namespace marcsift::web {

// A request that fails before any operation, with a status of its own.
class Refusal : public Error {
 public:
  Refusal(HttpStatus status, std::string reason, std::vector<std::string> hints = {})
      : Error(status == HttpStatus::kUnauthorized || status == HttpStatus::kForbidden ? ErrorKind::kForbidden
                                                                                      : ErrorKind::kRequest,
              {}, std::move(reason), std::move(hints)),
        status_(status) {}

  HttpStatus status() const { return status_; }

 private:
  HttpStatus status_;
};

// The reply that tells of a failure.
HttpResponse ResponseTo(const std::exception& failure);

}  // namespace marcsift::web
