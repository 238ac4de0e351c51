#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "marc/error.h"

namespace marcsift::query {

// Byte positions in a question.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// A question that cannot be read. `what()` is the cause, the question, a caret under the place, and the fix.
class Mistake : public Error {
 public:
  Mistake(std::string_view question, Span span, const std::string& cause, const std::string& fix = {});
};

}  // namespace marcsift::query
