#pragma once

#include <initializer_list>
#include <random>
#include <span>
#include <string>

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

}  // namespace marcsift::test
