#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "marcsift/context.h"

namespace marcsift::api {

struct StatusRequest {
  std::string store = {};
};

struct StatusResult {
  // Differs after every change. It is empty while there is no store, and a load could make one.
  std::string state = {};
  std::vector<std::string> profiles = {};  // That its records are checked by.
};

// It is quick enough to ask every second.
StatusResult Status(const StatusRequest& request, const Context& context = {});

// Whether a store's name is the address of a catalog on a server, and no path.
bool IsAddress(const std::string& store);

}  // namespace marcsift::api
