#pragma once

#include <string>

#include "marcsift/api/edit.h"
#include "marcsift/api/import.h"

// Results as the JSON objects that every door gives, on one line and without its end.
namespace marcsift::api {

std::string SummaryJson(const ImportResult& result);
// `more` has further members, each after a comma.
std::string SummaryJson(const EditResult& result, const std::string& more = {});

}  // namespace marcsift::api
