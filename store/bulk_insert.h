#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "store/database.h"

struct sqlite3_stmt;

namespace marcsift::store {

// Inserts many rows with each step of a statement, which halves SQLite's time per row.
class BulkInsert {
 public:
  struct Blob {
    std::string_view bytes;
  };

  // Takes one row's values, in the table's column order. Text is not copied.
  class Row {
   public:
    Row(sqlite3_stmt* statement, int first) : statement_(statement), index_(first) {}
    template <typename... Values>
    void operator()(const Values&... values) {
      (Bind(values), ...);
    }

   private:
    void Bind(std::int64_t number);
    void Bind(std::string_view text);
    void Bind(Blob blob);
    void BindNull();
    template <typename Value>
    void Bind(const std::optional<Value>& value) {
      value ? Bind(*value) : BindNull();
    }

    sqlite3_stmt* statement_;
    int index_;
  };

  BulkInsert(const Database& db, std::string_view table, int columns);

  // Calls `fill(i, row)` for each i below `count`, in order. The text that it gives must last until this
  // returns.
  template <typename Fill>
  void Insert(std::size_t count, Fill&& fill) {
    for (std::size_t i = 0; i < count;) {
      const bool is_group = count - i >= kGroupSize;
      sqlite3_stmt* statement = (is_group ? group_ : single_).get();
      for (int n = 0; n < (is_group ? kGroupSize : 1); ++n) fill(i++, Row(statement, 1 + n * columns_));
      Step(statement);
    }
  }

 private:
  static constexpr int kGroupSize = 64;
  void Step(sqlite3_stmt* statement) const;

  const Database& db_;
  int columns_;
  std::shared_ptr<sqlite3_stmt> single_;
  std::shared_ptr<sqlite3_stmt> group_;
};

}  // namespace marcsift::store
