#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/command.h"
#include "marc/io/output.h"
#include "query/rows/row_writer.h"

namespace marcsift::cli {

// Throws Error if writing to `output` would overwrite one of `inputs`, or any store.
void RefuseToOverwrite(const std::string& output, const std::vector<std::string>& inputs);

struct RowOptions {
  std::string format;
  std::string path;
  bool is_raw = false;

  std::vector<Option> Options();
};

// Where a command's rows go: the format is --format, or else by the extension of -o, or else a table.
class RowOutput {
 public:
  // Throws Error.
  RowOutput(const RowOptions& options, const std::vector<std::string>& inputs);

  query::RowWriter& writer() { return *writer_; }
  bool is_table() const { return is_table_; }
  const query::RowStyle& style() const { return style_; }
  // For text that is not rows.
  marc::Output& output() { return *output_; }
  // Without this, a file is discarded.
  void Finish() { output_->Finish(); }

 private:
  std::unique_ptr<marc::Output> output_;
  std::unique_ptr<query::RowWriter> writer_;
  query::RowStyle style_;
  bool is_table_;
};

}  // namespace marcsift::cli
