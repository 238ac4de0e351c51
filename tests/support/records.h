#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "marc/inputs.h"

namespace marcsift::test {

// All that reading some input gives.
struct ReadResult {
  struct SetAside {
    std::string bytes;
    std::string cause;
  };
  std::vector<marc::Decoded> records;
  std::vector<SetAside> set_aside;
  std::vector<std::string> deletions;
  std::vector<std::string> notices;
};

// These throw Error where the program would refuse the input.
ReadResult ReadPath(const std::string& path, const marc::InputOptions& options = {});
ReadResult ReadBytes(std::string_view bytes, const marc::InputOptions& options = {});

// One record in the `text` format, with or without a leader line.
marc::Record ParseRecord(std::string_view text);

// A whole file in the named format.
std::string WriteRecords(const std::vector<marc::Record>& records, std::string_view format,
                         bool is_marc8 = false);

}  // namespace marcsift::test
