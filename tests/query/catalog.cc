#include "tests/query/catalog.h"

#include "base/text/strings.h"
#include "import/load.h"
#include "query/remarks.h"
#include "tests/support/records.h"

namespace marcsift::test {

using import::Import;
using import::LoadOptions;
using import::LoadTemporarily;

void LineWriter::Write(const query::Row& row) {
  Lines cells;
  for (const query::Cell& cell : row) cells.push_back(cell.text);
  lines.push_back(Join(cells, "\t"));
}

Catalog::Catalog(const std::vector<std::string>& records) {
  std::vector<marc::Record> parsed;
  parsed.reserve(records.size());
  for (const std::string& record : records) parsed.push_back(ParseRecord(record));
  LoadOptions options;
  options.files = {folder_.Write("catalog.mrc", WriteRecords(parsed, "mrc"))};
  options.name = "first";
  Import(folder_.Path("catalog.db"), options);
  store_ = store::Store::OpenToRead(folder_.Path("catalog.db"));
  engine_ = std::make_unique<query::Engine>(*store_, 2);
}

std::int64_t Catalog::Count(const std::string& question) {
  return engine_->Count(engine_->Prepare(question));
}

Lines Catalog::Rows(const std::string& question) {
  LineWriter writer;
  WriteAnswer(*engine_, engine_->Prepare(question), writer);
  return writer.lines;
}

std::string Catalog::Notes(const std::string& question) {
  return Join(query::RemarksOn(engine_->Prepare(question), *engine_).notes, "\n");
}

std::string Catalog::Refusal(const std::string& question) {
  return ErrorOf([&] {
    Notes(question);
    Rows(question);
  });
}

Lines RowsFromFile(const std::string& path, const std::string& question) {
  const query::ResolvedQuestion resolved = query::Resolve(question);
  LoadOptions options;
  options.files = {path};
  const import::TemporaryLoad load =
      LoadTemporarily(options, {resolved.tags, resolved.reads_findings, false});
  LineWriter writer;
  query::Engine engine(*load.store);
  WriteAnswer(engine, resolved, writer);
  return writer.lines;
}

Lines TypedRows(query::Engine& engine, const query::Listing& listing, std::optional<std::int64_t> limit) {
  Lines lines;
  engine.ForEachRow(
      listing, limit, [] {},
      [&lines](const query::Row& row) {
        std::string& line = lines.emplace_back();
        for (const query::Cell& cell : row)
          line += std::to_string(static_cast<int>(cell.type)) + cell.text + '\t';
        return true;
      });
  return lines;
}

}  // namespace marcsift::test
