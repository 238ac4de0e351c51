#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "output/listing.h"
#include "query/engine.h"
#include "query/user_sql.h"
#include "tests/support/files.h"
#include "tests/support/text.h"

namespace marcsift::test {

// Keeps each row as one line, with a tab between its cells and nothing for NULL.
class LineWriter : public output::RowWriter {
 public:
  void Begin(const std::vector<std::string>& names) override { columns = names; }
  void Write(const query::Row& row) override;

  std::vector<std::string> columns;
  Lines lines;
};

// A store of one batch, named "first", to ask questions of.
class Catalog {
 public:
  // Each record is in the `text` format.
  explicit Catalog(const std::vector<std::string>& records);

  std::int64_t Count(const std::string& question);
  Lines Rows(const std::string& question);
  // What goes to standard error, a line each.
  std::string Notes(const std::string& question);
  // The message that refuses the question; empty if it runs.
  std::string Refusal(const std::string& question);

  query::Engine& engine() { return *engine_; }
  const ScratchFolder& folder() const { return folder_; }

 private:
  ScratchFolder folder_;
  std::unique_ptr<store::Store> store_;
  std::unique_ptr<query::Engine> engine_;
};

// The rows that a question gives on a file, loaded with no more than the question says it needs.
Lines RowsFromFile(const std::string& path, const std::string& question);

inline void WriteAnswer(query::Engine& engine, const query::ResolvedQuestion& question,
                        output::RowWriter& writer) {
  output::WriteRows(engine, query::Engine::RowsOf(question), writer);
}

inline void RunUserSql(query::Engine& engine, const std::string& statement, output::RowWriter& writer) {
  query::WithUserSql(engine, statement,
                     [&](const query::Listing& listing) { output::WriteRows(engine, listing, writer); });
}

// Each cell with its type.
Lines TypedRows(query::Engine& engine, const query::Listing& listing, std::optional<std::int64_t> limit = {});

}  // namespace marcsift::test
