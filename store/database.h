#pragma once

#include <SQLiteCpp/Column.h>
#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace marcsift::store {

using RecordId = std::int64_t;
using BatchId = std::int64_t;
using ChunkId = std::int64_t;

class RemoteReader;

// Binds `values` to the parameters ?1, ?2 and so on, and makes the statement ready to run again.
template <typename... Values>
SQLite::Statement& Rebind(SQLite::Statement& statement, const Values&... values) {
  statement.reset();
  [[maybe_unused]] int index = 0;
  (statement.bind(++index, values), ...);
  return statement;
}

// A text or blob column, valid until the statement moves on. Empty for NULL.
inline std::string_view TextAt(const SQLite::Statement& statement, int index) {
  const SQLite::Column column = statement.getColumn(index);
  const void* bytes = column.getBlob();
  return {static_cast<const char*>(bytes), static_cast<std::size_t>(column.getBytes())};
}

inline std::int64_t NumberAt(const SQLite::Statement& statement, int index) {
  return statement.getColumn(index).getInt64();
}

// An SQLite connection, for one thread at a time. Failures throw SQLite::Exception.
class Database : public SQLite::Database {
 public:
  using SQLite::Database::Database;

  template <typename... Values>
  SQLite::Statement Prepare(const std::string& sql, const Values&... values) const {
    SQLite::Statement statement(*this, sql);
    Rebind(statement, values...);
    return statement;
  }

  template <typename... Values>
  void Run(const std::string& sql, const Values&... values) {
    Prepare(sql, values...).exec();
  }

  // The first column of the first row; 0 if there is none or it is NULL.
  template <typename... Values>
  std::int64_t Number(const std::string& sql, const Values&... values) const {
    SQLite::Statement statement = Prepare(sql, values...);
    return statement.executeStep() ? NumberAt(statement, 0) : 0;
  }

  // Null unless the records are on a server: store/remote.h.
  std::shared_ptr<RemoteReader> remote;
};

}  // namespace marcsift::store
