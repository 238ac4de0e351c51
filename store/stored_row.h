#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "store/damaged.h"

// Rows in SQLite's record format: https://sqlite.org/fileformat2.html#record_format.
namespace marcsift::store {

// So many bytes after a row may be read, though they mean nothing.
inline constexpr std::size_t kRowSlack = 8;

struct StoredRow {
  const std::uint8_t* begin = nullptr;
  const std::uint8_t* end = nullptr;
  std::int64_t rowid = 0;  // Only in a table that has them.
};

// Reads a variable-length integer, and moves `at` past it. Throws as damage if it does not end before `end`.
// A call would keep the caller's pointers out of registers.
[[gnu::always_inline]] inline std::uint64_t ConsumeVarint(const std::uint8_t*& at, const std::uint8_t* end) {
  if (at < end && *at < 0x80) [[likely]]
    return *at++;
  std::uint64_t number = 0;
  for (int count = 1; at < end; ++count) {
    const std::uint8_t byte = *at++;
    if (count == 9) return number << 8U | byte;
    number = number << 7U | (byte & 0x7FU);
    if (byte < 0x80) return number;
  }
  FailAsDamaged();
}

// Takes a row's columns one after the other. One that is missing or of another type throws as damage.
class ColumnReader {
 public:
  [[gnu::always_inline]] explicit ColumnReader(const StoredRow& row) : type_(row.begin), end_(row.end) {
    const std::uint64_t header = ConsumeVarint(type_, end_);
    if (header > static_cast<std::uint64_t>(end_ - row.begin)) FailAsDamaged();
    body_ = types_end_ = row.begin + header;
  }

  // NULL is 0.
  [[gnu::always_inline]] std::int64_t Number() {
    constexpr std::uint64_t kSizeByType = 0x8'643'210;  // Four bits for each.
    if (type_ >= types_end_ || *type_ > kOne || *type_ == kReal) FailAsDamaged();
    const unsigned type = *type_++;
    const auto size = static_cast<unsigned>(kSizeByType >> (4 * type)) & 0xFU;
    const std::uint8_t* bytes = Take(size);
    // Whatever the size, one load and no branch. The compiler knows this way to write a byte swap.
    const auto byte = [bytes](unsigned i) { return std::uint64_t{bytes[i]} << (56 - 8 * i); };
    const auto word = static_cast<std::int64_t>(byte(0) | byte(1) | byte(2) | byte(3) | byte(4) | byte(5) |
                                                byte(6) | byte(7));
    return size == 0 ? static_cast<std::int64_t>(type == kOne) : word >> ((64 - 8 * size) % 64);
  }

  // For NULL, the view's data is null.
  [[gnu::always_inline]] std::string_view Text() {
    const std::uint64_t type = ConsumeVarint(type_, types_end_);
    if (type == kNull) return {};
    if (type < kEmptyBlob) FailAsDamaged();
    const std::size_t size = (type - kEmptyBlob) / 2;
    return {reinterpret_cast<const char*>(Take(size)), size};
  }

  static constexpr std::uint8_t kNull = 0;
  static constexpr std::uint8_t kWidestNumber = 6;
  static constexpr std::uint8_t kReal = 7;
  static constexpr std::uint8_t kOne = 9;
  static constexpr std::uint8_t kEmptyBlob = 12;

 private:
  [[gnu::always_inline]] const std::uint8_t* Take(std::size_t size) {
    if (size > static_cast<std::size_t>(end_ - body_)) FailAsDamaged();
    body_ += size;
    return body_ - size;
  }

  const std::uint8_t* type_;
  const std::uint8_t* types_end_;
  const std::uint8_t* body_;
  const std::uint8_t* end_;
};

}  // namespace marcsift::store
