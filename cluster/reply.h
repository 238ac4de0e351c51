#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace marcsift::cluster {

struct ColumnType {
  bool is_array = false;
  bool is_nullable = false;
  bool is_number = false;
  std::size_t width = 0;  // Of one value; 0 for a String.
};
// Throws std::invalid_argument for a type that Block does not know either, but for other whole numbers.
ColumnType ParseType(std::string_view name);

// One cell of a reply. Its texts last as long as the visit of its row.
struct Value {
  bool is_null = false;
  bool is_number = false;
  bool is_array = false;
  std::int64_t number = 0;
  std::string_view text;
  std::vector<Value> items;
};
using Values = std::span<const Value>;

// Cuts a reply in the format RowBinaryWithNamesAndTypes into rows. A server that fails midway appends its
// message to the rows so far, so the newest bytes are read only once the reply is known to be whole.
class ReplyReader {
 public:
  // Returns whether it wants more.
  using Visit = std::function<bool(Values)>;

  explicit ReplyReader(Visit visit) : visit_(std::move(visit)) {}

  void Add(std::string_view bytes);
  // Returns whether the reply ended with a whole row, or no more was wanted.
  bool Finish();
  std::string_view unread() const { return bytes_; }

 private:
  void Read(std::size_t size);
  bool ReadHeader(std::string_view& rest);

  Visit visit_;
  std::string bytes_;
  std::size_t next_try_ = 0;
  bool wants_more_ = true;
  std::vector<ColumnType> types_;
  std::vector<Value> row_;
};

}  // namespace marcsift::cluster
