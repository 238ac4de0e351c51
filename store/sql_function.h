#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "store/database.h"

struct sqlite3_context;
struct sqlite3_value;

namespace marcsift::store {

// One call of a function that C++ gives to SQL. Unless Return is called, the result is NULL.
class Call {
 public:
  Call(sqlite3_context* context, sqlite3_value** arguments) : context_(context), arguments_(arguments) {}

  std::string_view Text(int index) const;
  std::int64_t Number(int index) const;
  // What was bound as a pointer of this type; null for anything else.
  void* Pointer(int index, const char* type) const;

  // `make(Text(index))`, made once for as long as that argument is constant.
  template <typename Value, typename Make>
  Value& Cached(int index, Make&& make) {
    if (void* kept = Kept(index)) return *static_cast<Value*>(kept);
    std::shared_ptr<Value> value = make(Text(index));
    Keep(index, value);
    return *value;
  }

  void Return(bool truth) const;
  void Return(std::int64_t number) const;
  void Return(double number) const;
  void Return(std::string_view text) const;
  // The text must last until the statement is reset.
  void ReturnUncopied(std::string_view text) const;
  void ReturnBlob(std::string_view bytes) const;
  template <typename Value>
  void Return(const std::optional<Value>& value) const {
    if (value) Return(*value);
  }

 private:
  void* Kept(int index) const;
  void Keep(int index, std::shared_ptr<void> value);

  sqlite3_context* context_;
  sqlite3_value** arguments_;
  std::shared_ptr<void> just_made_;  // SQLite may drop what it is given at once.
};

// Any NULL argument gives NULL without a call. An exception fails the statement with its message.
void DefineFunction(const Database& db, const char* name, int arguments, std::function<void(Call&)> body);

// An aggregate of one argument, whose result is a number that starts as 0; over no rows it is NULL.
void DefineAggregate(const Database& db, const char* name,
                     std::function<void(std::int64_t&, const Call&)> step);

// The status with which an exception fails a statement. Damage to the store stays that.
int StatusOf(const std::exception& failure);

}  // namespace marcsift::store
