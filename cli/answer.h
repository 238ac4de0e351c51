#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/row_output.h"
#include "query/engine.h"
#include "query/export.h"

// What `query`, `export` and `shell` have in common.
namespace marcsift::cli {

// The rows and, under a table, how many there are.
void WriteAnswer(query::Engine& engine, const query::ResolvedQuestion& question, RowOutput& rows,
                 std::int64_t limit);

// How the question was read, as SQL comments, and then its SQL: for the rows, or for their count.
std::string Explanation(const query::ResolvedQuestion& question, bool is_count);

// Exports the records that the question selects, or all for null, and says how many.
ExitStatus WriteRecords(query::Engine& engine, const query::ResolvedQuestion* question,
                        query::ExportOptions options, const std::vector<std::string>& inputs);

}  // namespace marcsift::cli
