#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "marc/io/output.h"

namespace marcsift::query {

struct Cell {
  enum class Type : std::uint8_t { kNull, kNumber, kText };

  static Cell Number(std::int64_t number) { return {Type::kNumber, std::to_string(number)}; }
  static Cell Text(std::string_view text) { return {Type::kText, std::string(text)}; }
  // 0 if it is not a whole number.
  std::int64_t AsNumber() const;

  Type type = Type::kNull;
  std::string text;  // Valid UTF-8.
};

using Row = std::vector<Cell>;

// Writes rows as they come. Begin and End are each called once.
class RowWriter {
 public:
  RowWriter() = default;
  RowWriter(const RowWriter&) = delete;
  RowWriter& operator=(const RowWriter&) = delete;
  virtual ~RowWriter() = default;

  virtual void Begin(const std::vector<std::string>& columns) = 0;
  virtual void Write(const Row& row) = 0;
  virtual void End() {}

  void WriteAll(const std::vector<std::string>& columns, const std::vector<Row>& rows);
};

struct RowStyle {
  // Set when the rows go to a terminal.
  std::optional<std::size_t> terminal_width;
  bool has_color = false;
  // CSV without the byte-order mark and the guard against formulas.
  bool is_raw = false;
};

struct RowFormat {
  std::string_view name;  // Also the extension.
  std::unique_ptr<RowWriter> (*make)(marc::Output& output, const RowStyle& style);
};

// The first is the default.
std::span<const RowFormat> RowFormats();

std::unique_ptr<RowWriter> MakeTableWriter(marc::Output& output, const RowStyle& style);
std::unique_ptr<RowWriter> MakeCsvWriter(marc::Output& output, const RowStyle& style);
std::unique_ptr<RowWriter> MakeTsvWriter(marc::Output& output, const RowStyle& style);
std::unique_ptr<RowWriter> MakeJsonWriter(marc::Output& output, const RowStyle& style);
std::unique_ptr<RowWriter> MakeJsonLinesWriter(marc::Output& output, const RowStyle& style);
std::unique_ptr<RowWriter> MakeXlsxWriter(marc::Output& output, const RowStyle& style);

}  // namespace marcsift::query
