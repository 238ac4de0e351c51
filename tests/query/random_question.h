#pragma once

#include <functional>
#include <string>

#include "tests/query/dice.h"
#include "tests/query/reference.h"

namespace marcsift::test {

// What a piece of a question is asked of.
struct Subject {
  const reference::Entries* all = nullptr;
  const reference::Entry* entry = nullptr;
  const marc::Field* row = nullptr;
  const marc::Field* field = nullptr;  // What a test with no tag is about.
};

// The text of a question and, built beside it and not from it, its meaning.
struct RandomQuestion {
  std::string text;      // With no `show` or `count by`.
  std::string row_tags;  // Empty for `records`.
  std::function<bool(const Subject&)> holds;
  std::string column;
  std::function<reference::Texts(const Subject&)> values;  // Of the column.
};

// `list_path` is a file of kListedValues, for `in file`. The store has `batches` batches.
RandomQuestion MakeRandomQuestion(Dice& dice, int batches, const std::string& list_path);

inline constexpr const char* kListedValues[] = {"water", "café", "r5", "7", "eng"};

// One of the ways to order or group the question's rows.
std::string WithRandomOrder(Dice& dice, const RandomQuestion& question);

}  // namespace marcsift::test
