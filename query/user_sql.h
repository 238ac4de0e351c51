#pragma once

#include <cstdint>
#include <string>

#include "query/engine.h"

namespace marcsift::query {

// Runs one statement that a user wrote. It may only read this store: it cannot write, attach another file or
// change a setting. Returns how many rows it wrote. Throws Error.
std::int64_t RunUserSql(Engine& engine, const std::string& statement, RowWriter& writer,
                        std::int64_t limit = kNoLimit);

}  // namespace marcsift::query
