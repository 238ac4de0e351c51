#pragma once

#include <optional>
#include <span>
#include <string>

#include "query/engine.h"

// Makes new questions from the text of one.
namespace marcsift::output {

// The parts of a question's plain form. All but the first may be empty.
struct Clauses {
  std::string opening;  // `records`, or `all` and tags.
  std::string tests;
  std::string output;  // `show …` or `count by …`.
  std::string order;

  std::string Selection() const { return tests.empty() ? opening : opening + ' ' + tests; }
};
Clauses ClausesOf(const query::Question& question);

// A question for the `count` records or fields that have these values of a survey's keys. None if no wording
// that is tried gives just so many.
std::optional<std::string> QuestionForGroup(query::Engine& engine, const query::Question& survey,
                                            std::span<const std::optional<std::string>> values,
                                            std::int64_t count);

}  // namespace marcsift::output
