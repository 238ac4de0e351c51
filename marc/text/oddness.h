#pragma once

#include <cstddef>
#include <string_view>

// How strange a byte above 127 would be among its neighbours, read as MARC-8 or as Windows-1252. Each step is
// about half as likely as the one before, so the sums for a whole record can be compared.
namespace marcsift::marc {

enum Oddness : int {
  kTypical = 0,
  kKnown = 2,
  kUnusual = 4,
  kRare = 6,
  kOdd = 9,
  kSenseless = 12,
  kImpossible = 14
};

int OddnessAsMarc8(std::string_view bytes, std::size_t position);
int OddnessAsWindows1252(std::string_view bytes, std::size_t position);

}  // namespace marcsift::marc
