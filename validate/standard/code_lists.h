#pragma once

#include <string_view>
#include <unordered_map>

#include "validate/standard/outline.h"

namespace marcsift::validate {

// One of the MARC code lists: a line for each code, with the code as its name.
class CodeList {
 public:
  using Lines = std::unordered_map<std::string_view, OutlineLine>;

  // `text` must outlive the list.
  explicit CodeList(std::string_view text);

  const OutlineLine* Find(std::string_view code) const;
  const Lines& lines() const { return lines_; }

 private:
  Lines lines_;
};

// Each is read when it is first asked for.
const CodeList& Languages();
const CodeList& Countries();
const CodeList& Areas();
const CodeList& Relators();
// The attributes of a source name the lists that have it.
const CodeList& Sources();

}  // namespace marcsift::validate
