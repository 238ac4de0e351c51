#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace marcsift::marc::iso2709 {

// Where the leader and the fields lie in one record's bytes.
struct Layout {
  struct Entry {
    std::string_view tag;
    std::string_view content;  // Without its terminator.
  };

  std::string_view leader;
  std::vector<Entry> entries;
  // What was wrong with the lengths and terminators; empty for a sound record.
  std::vector<std::string> repairs;
};

// Trusts the directory where it fits the data, and the terminators where it does not. Replaces the content of
// `layout`. Throws BadRecord if neither accounts for the bytes.
void FindLayout(std::string_view bytes, Layout& layout);

}  // namespace marcsift::marc::iso2709
