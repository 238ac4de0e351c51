#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "marc/formats/reader.h"

// A pack holds whole records, for export and display. Neighbours compress far better together than alone.
//
// Each of its two blobs is one zstd frame with a checksum, holding one item per record. An item is a size and
// that many bytes; all numbers are LEB128.
//
//   texts     leader, is_verbatim (1 byte), number of fields, the fields, number of findings, the findings
//     field     tag, then 0 and a sized value for a control field, or else the number of subfields + 1, two
//               indicators, and for each subfield its code point and a sized value
//     finding   one that the reader reported: sized rule, severity, tag, field_no, subfield_no, sized part
//     and message
//   arrivals  the bytes as they came, or nothing where writing the record as ISO 2709 gives just those bytes
namespace marcsift::store {

struct Pack {
  std::string texts;
  std::string arrivals;
};

class PackWriter {
 public:
  PackWriter();

  // Returns the record's slot.
  std::size_t Add(const marc::Decoded& decoded, std::string_view arrival);
  bool IsFull() const;
  bool empty() const { return count_ == 0; }
  // Starts a new pack.
  Pack Finish();

 private:
  std::string Compress(std::string_view plain);

  std::shared_ptr<void> compressor_;
  std::string texts_;
  std::string arrivals_;
  std::string item_;
  std::size_t count_ = 0;
};

// One blob of a pack, opened. Damage throws SQLite::Exception, as damage to the rest of the store does.
class PackReader {
 public:
  void Open(std::string_view blob);
  std::size_t size() const { return items_.size(); }
  std::string_view Item(std::size_t slot) const;

 private:
  std::shared_ptr<void> decompressor_;
  std::string plain_;
  std::vector<std::string_view> items_;
};

// From an item of `texts`.
void Unpack(std::string_view item, marc::Decoded& decoded);

}  // namespace marcsift::store
