#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "store/database.h"
#include "store/sql_function.h"

namespace marcsift::store {

// One pass over the rows of a function that stands in a FROM clause. An exception fails the statement.
class TableRows {
 public:
  TableRows() = default;
  TableRows(const TableRows&) = delete;
  TableRows& operator=(const TableRows&) = delete;
  virtual ~TableRows() = default;

  // Goes to just before the first row. It may be called again, for another pass.
  virtual void Start(const Call& arguments) = 0;
  // False past the last row.
  virtual bool Next() = 0;
  virtual void Column(int index, const Call& result) = 0;
};

struct TableFunction {
  std::vector<std::string> columns;
  int arguments = 0;  // All are required.
  std::function<std::unique_ptr<TableRows>()> open;
};

void DefineTableFunction(const Database& db, const char* name, TableFunction function);

}  // namespace marcsift::store
