#include "query/rows/row_writer.h"

#include "marc/text/strings.h"

namespace marcsift::query {

std::int64_t Cell::AsNumber() const { return ParseDigits(text).value_or(0); }

void RowWriter::WriteAll(const std::vector<std::string>& columns, const std::vector<Row>& rows) {
  Begin(columns);
  for (const Row& row : rows) Write(row);
  End();
}

std::span<const RowFormat> RowFormats() {
  static constexpr RowFormat kFormats[] = {{"table", MakeTableWriter},     {"csv", MakeCsvWriter},
                                           {"tsv", MakeTsvWriter},         {"json", MakeJsonWriter},
                                           {"jsonl", MakeJsonLinesWriter}, {"xlsx", MakeXlsxWriter}};
  return kFormats;
}

}  // namespace marcsift::query
