#pragma once

#include <cstdlib>
#include <initializer_list>
#include <random>
#include <span>
#include <string>

#include "base/text/strings.h"

namespace marcsift::test {

// Seeded choices. It uses no distribution, since those differ between standard libraries.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  std::size_t Below(std::size_t count) { return engine_() % count; }
  bool OneIn(std::size_t count) { return Below(count) == 0; }
  std::string Pick(std::span<const char* const> choices) { return choices[Below(choices.size())]; }
  std::string Pick(std::initializer_list<const char*> choices) {
    return Pick(std::span(choices.begin(), choices.size()));
  }

 private:
  std::mt19937 engine_;
};

// For a longer search, set MARCSIFT_SEEDS to the number of catalogs.
inline unsigned Seeds(unsigned usual) {
  const char* seeds = std::getenv("MARCSIFT_SEEDS");
  return static_cast<unsigned>(ParseDigits(seeds != nullptr ? seeds : "").value_or(usual));
}

}  // namespace marcsift::test
