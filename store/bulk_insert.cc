#include "store/bulk_insert.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <string>
#include <vector>

#include "marc/text/strings.h"

namespace marcsift::store {
namespace {

std::string Repeated(std::string_view item, int count) {
  return Join(std::vector<std::string_view>(static_cast<std::size_t>(count), item), ",");
}

std::shared_ptr<sqlite3_stmt> PrepareInsert(const Database& db, std::string_view table, int columns,
                                            int rows) {
  // OR FAIL spares a journal for each statement; any failure ends the whole transaction anyway.
  const std::string sql = fmt::format("INSERT OR FAIL INTO {} VALUES {}", table,
                                      Repeated('(' + Repeated("?", columns) + ')', rows));
  sqlite3_stmt* statement = nullptr;
  db.check(sqlite3_prepare_v2(db.getHandle(), sql.c_str(), -1, &statement, nullptr));
  return {statement, sqlite3_finalize};
}

// SQLite takes a null pointer for NULL.
const char* DataOf(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

}  // namespace

void BulkInsert::Row::Bind(std::int64_t number) { sqlite3_bind_int64(statement_, index_++, number); }

void BulkInsert::Row::Bind(std::string_view text) {
  sqlite3_bind_text(statement_, index_++, DataOf(text), static_cast<int>(text.size()), SQLITE_STATIC);
}

void BulkInsert::Row::Bind(Blob blob) {
  sqlite3_bind_blob(statement_, index_++, DataOf(blob.bytes), static_cast<int>(blob.bytes.size()),
                    SQLITE_STATIC);
}

void BulkInsert::Row::BindNull() { sqlite3_bind_null(statement_, index_++); }

BulkInsert::BulkInsert(const Database& db, std::string_view table, int columns)
    : db_(db),
      columns_(columns),
      single_(PrepareInsert(db, table, columns, 1)),
      group_(PrepareInsert(db, table, columns, kGroupSize)) {}

void BulkInsert::Step(sqlite3_stmt* statement) const {
  sqlite3_step(statement);
  db_.check(sqlite3_reset(statement));
}

}  // namespace marcsift::store
