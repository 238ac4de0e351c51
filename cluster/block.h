#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace marcsift::cluster {

struct Column {
  std::string_view name;
  std::string_view type;
  bool ascends = false;  // Its numbers mostly rise from row to row.
};

// Rows in ClickHouse's Native format, which a server takes without converting them. It knows UInt8, UInt32,
// UInt64, Enum8, String and FixedString, and arrays and Nullable of the last two.
class Block {
 public:
  // The columns must outlive the block.
  explicit Block(std::span<const Column> columns);

  // Takes a value for each column, in order.
  template <typename... Values>
  void Add(const Values&... values) {
    Data* column = data_.data();
    (Put(*column++, values), ...);
    ++rows_;
  }

  std::int64_t rows() const { return rows_; }
  // The columns' names and types, as in CREATE TABLE.
  std::string Structure() const;
  std::string Bytes() const;

 private:
  struct Data {
    std::size_t width = 0;  // Of a value; 0 for a String.
    std::string head;       // Where arrays end, or which values are NULL.
    std::string values;
    std::uint64_t items = 0;
  };

  static void Put(Data& column, std::int64_t number);
  static void Put(Data& column, std::string_view text);
  static void Put(Data& column, const std::string& text) { Put(column, std::string_view(text)); }
  static void Put(Data& column, const std::optional<std::string>& text);
  static void Put(Data& column, const std::vector<std::string_view>& texts);

  std::span<const Column> columns_;
  std::vector<Data> data_;
  std::int64_t rows_ = 0;
};

}  // namespace marcsift::cluster
