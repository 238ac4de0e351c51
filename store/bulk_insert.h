#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>

#include "store/database.h"

struct sqlite3_stmt;

namespace marcsift::store {

// Inserts any number of rows with one step of a statement, which selects them from a table function. That
// takes less than half the time of binding each row.
class BulkInsert {
 public:
  static constexpr std::size_t kMostColumns = 11;

  struct Blob {
    std::string_view bytes;
  };
  using Value = std::variant<std::monostate, std::int64_t, std::string_view, Blob>;

  // Takes one row's values, in the table's column order. Text is not copied.
  class Row {
   public:
    explicit Row(std::array<Value, kMostColumns>& values) : next_(values.data()) {}
    template <typename... Values>
    void operator()(const Values&... values) {
      (Put(values), ...);
    }

   private:
    void Put(std::int64_t number) { *next_++ = number; }
    void Put(std::string_view text) { *next_++ = text; }
    void Put(Blob blob) { *next_++ = blob; }
    template <typename Type>
    void Put(const std::optional<Type>& value) {
      if (value) return Put(*value);
      *next_++ = std::monostate();
    }

    Value* next_;
  };
  using Fill = std::function<void(std::size_t, Row)>;

  // Once for each connection, before any BulkInsert is made on it.
  static void Enable(const Database& db);

  BulkInsert(const Database& db, std::string_view table, std::size_t columns);

  // Calls `fill(i, row)` for each i below `count`, in order. The text that it gives must
  // last until this returns.
  void Insert(std::size_t count, const Fill& fill);

 private:
  const Database& db_;
  std::shared_ptr<sqlite3_stmt> statement_;
};

}  // namespace marcsift::store
