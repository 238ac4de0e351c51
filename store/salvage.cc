// https://sqlite.org/fileformat2.html describes the pages, cells and records that are read here.
#include "store/salvage.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <bit>
#include <filesystem>
#include <functional>
#include <map>
#include <variant>
#include <vector>

#include "base/io/platform.h"
#include "base/text/strings.h"
#include "store/deliveries.h"
#include "store/harvests.h"
#include "store/page_file.h"
#include "store/verify_chunk.h"

namespace marcsift::store {
namespace {

constexpr char kIndexInterior = 2;
constexpr char kTableInterior = 5;
constexpr char kIndexLeaf = 10;
constexpr char kTableLeaf = 13;

struct Garbled : std::exception {};

struct Blob {
  std::string_view bytes;
};
using Value = std::variant<std::monostate, std::int64_t, std::string_view, Blob>;
// Takes a row's id and values. Returns false if they cannot be a row of the table.
using Visit = std::function<bool(std::int64_t, const std::vector<Value>&)>;

std::string_view TakeOrThrow(std::string_view& bytes, std::int64_t size) {
  if (size < 0 || size > std::ssize(bytes)) throw Garbled();
  const std::string_view taken = bytes.substr(0, static_cast<std::size_t>(size));
  bytes.remove_prefix(taken.size());
  return taken;
}

std::int64_t TakeVarint(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (int i = 0; i < 8; ++i) {
    const auto byte = static_cast<std::uint8_t>(TakeOrThrow(bytes, 1).front());
    number = number << 7U | (byte & 0x7FU);
    if (byte < 0x80) return static_cast<std::int64_t>(number);
  }
  return static_cast<std::int64_t>(number << 8U | static_cast<std::uint8_t>(TakeOrThrow(bytes, 1).front()));
}

// A store has no fractional numbers.
Value TakeValue(std::string_view& body, std::int64_t type) {
  constexpr std::int64_t kSizes[] = {0, 1, 2, 3, 4, 6, 8};
  if (type == 0) return {};
  if (type == 8 || type == 9) return type - 8;
  if (type >= 12)
    return type % 2 == 0 ? Value(Blob{TakeOrThrow(body, type / 2 - 6)}) : TakeOrThrow(body, type / 2 - 6);
  if (type < 0 || type > 6) throw Garbled();
  const std::string_view bytes = TakeOrThrow(body, kSizes[type]);
  const std::size_t unused = 64 - 8 * bytes.size();
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(BigEndian(bytes, 0, 8)) << unused) >> unused;
}

std::vector<Value> ValuesOf(std::string_view payload) {
  std::string_view start = payload;
  std::string_view types = TakeOrThrow(payload, TakeVarint(start));
  TakeVarint(types);
  std::vector<Value> values;
  while (!types.empty()) values.push_back(TakeValue(payload, TakeVarint(types)));
  if (!payload.empty()) throw Garbled();
  return values;
}

class TreeReader {
 public:
  explicit TreeReader(const Database& db) : file_(db), page_size_(PageSizeOf(file_.Header())) {
    // A garbled size can be a possible one. Page 2 is the root of a table.
    if (!IsTablePage(2) || page_size_ > kStorePageSize) page_size_ = kStorePageSize;
    file_.ReadLog(page_size_);
  }

  // Visits the rows of the tree at `number`. Returns false if any could not be read.
  bool Walk(std::int64_t number, const Visit& visit, int depth = 0) {
    constexpr int kDeepest = 20;
    const std::string page = file_.Page(number, page_size_);
    const std::size_t start = number == 1 ? 100 : 0;
    if (depth > kDeepest || page.size() < start + 12 || !visited_.insert(number).second) return false;
    const char type = page[start];
    const bool is_interior = type == kIndexInterior || type == kTableInterior;
    if (!is_interior && type != kIndexLeaf && type != kTableLeaf) return false;
    bool is_whole = true;
    const auto cells = static_cast<std::size_t>(BigEndian(page, start + 3, 2));
    for (std::size_t i = 0; i < cells; ++i) {
      const std::int64_t offset = BigEndian(page, start + (is_interior ? 12 : 8) + 2 * i, 2);
      std::string_view cell = Slice(page, static_cast<std::size_t>(offset));
      try {
        if (is_interior && !Walk(BigEndian(TakeOrThrow(cell, 4), 0, 4), visit, depth + 1)) is_whole = false;
        if (type != kTableInterior && !VisitCell(cell, type == kTableLeaf, visit)) is_whole = false;
      } catch (const Garbled&) {
        is_whole = false;
      }
    }
    return (!is_interior || Walk(BigEndian(page, start + 8, 4), visit, depth + 1)) && is_whole;
  }

  // Visits the leaves of tables that no walk has reached, because a page above them is lost. Free pages hold
  // rows that were deleted, so nothing is visited unless all of those are known.
  void WalkOrphans(const Visit& visit) {
    const std::string header = file_.Page(1, page_size_);
    std::int64_t free_pages = 0;
    for (std::int64_t trunk = BigEndian(header, 32, 4); trunk != 0;) {
      const std::string page = file_.Page(trunk, page_size_);
      const std::int64_t leaves = BigEndian(page, 4, 4);
      if (8 + 4 * leaves > std::ssize(page) || !visited_.insert(trunk).second) return;
      for (std::size_t i = 0; i < static_cast<std::size_t>(leaves); ++i)
        visited_.insert(BigEndian(page, 8 + 4 * i, 4));
      free_pages += 1 + leaves;
      trunk = BigEndian(page, 0, 4);
    }
    if (free_pages != BigEndian(header, 36, 4)) return;
    for (std::int64_t number = 2, last = file_.PageCount(page_size_); number <= last; ++number) {
      if (!visited_.contains(number) && file_.Page(number, page_size_).starts_with(kTableLeaf))
        Walk(number, visit);
    }
  }

 private:
  bool IsTablePage(std::int64_t number) const {
    const std::string page = file_.Page(number, page_size_);
    return page.starts_with(kTableLeaf) || page.starts_with(kTableInterior);
  }

  bool VisitCell(std::string_view cell, bool has_rowid, const Visit& visit) const {
    const std::int64_t size = TakeVarint(cell);
    const std::int64_t rowid = has_rowid ? TakeVarint(cell) : 0;
    const std::int64_t most = has_rowid ? page_size_ - 35 : (page_size_ - 12) * 64 / 255 - 23;
    if (size <= most) return visit(rowid, ValuesOf(TakeOrThrow(cell, size)));
    if (size > file_.PageCount(page_size_) * page_size_) throw Garbled();
    const std::int64_t least = (page_size_ - 12) * 32 / 255 - 23;
    const std::int64_t local = least + (size - least) % (page_size_ - 4);
    std::string payload(TakeOrThrow(cell, local <= most ? local : least));
    for (std::int64_t next = BigEndian(TakeOrThrow(cell, 4), 0, 4); std::ssize(payload) < size;) {
      const std::string page = file_.Page(next, page_size_);
      std::string_view rest = page;
      next = BigEndian(TakeOrThrow(rest, 4), 0, 4);
      payload += TakeOrThrow(rest, std::min(page_size_ - 4, size - std::ssize(payload)));
    }
    return visit(rowid, ValuesOf(payload));
  }

  PageFile file_;
  std::int64_t page_size_;
  std::set<std::int64_t> visited_;
};

// Inserts rows whose values are in the order in which a table's pages hold them.
class RowInserter {
 public:
  RowInserter(const Database& db, const std::string& table) {
    std::vector<std::string> columns;
    for (const char* pragma : {"pragma_index_xinfo", "pragma_table_info"}) {
      if (!columns.empty()) break;
      for (SQLite::Statement row = db.Prepare(fmt::format("SELECT name FROM {}(?)", pragma), table);
           row.executeStep();)
        columns.emplace_back(TextAt(row, 0));
    }
    has_id_ = columns.front() == "id" && db.Number("SELECT count(*) FROM pragma_index_xinfo(?)", table) == 0;
    insert_.emplace(db, fmt::format("INSERT OR IGNORE INTO {} ({}) VALUES ({})", table, Join(columns, ", "),
                                    Join(std::vector<std::string>(columns.size(), "?"), ", ")));
  }

  bool Insert(std::int64_t rowid, const std::vector<Value>& values) {
    if (std::ssize(values) != insert_->getBindParameterCount()) return false;
    insert_->reset();
    int index = 0;
    for (const Value& value : values) {
      insert_->bind(++index);
      if (const auto* number = std::get_if<std::int64_t>(&value)) insert_->bind(index, *number);
      if (const auto* text = std::get_if<std::string_view>(&value)) insert_->bind(index, std::string(*text));
      if (const auto* blob = std::get_if<Blob>(&value))
        insert_->bind(index, static_cast<const void*>(blob->bytes.data()),
                      static_cast<int>(blob->bytes.size()));
    }
    if (has_id_) insert_->bind(1, rowid);
    return insert_->exec() == 1;
  }

 private:
  std::optional<SQLite::Statement> insert_;
  bool has_id_;
};

// The root page of each table that the schema still names. Returns false if it cannot all be read.
bool FindRoots(TreeReader& reader, std::map<std::string, std::int64_t>& roots) {
  return reader.Walk(1, [&roots](std::int64_t, const std::vector<Value>& values) {
    if (values.size() != 5 || !std::holds_alternative<std::int64_t>(values[3])) return false;
    if (const auto* name = std::get_if<std::string_view>(&values[1]))
      roots[std::string(*name)] = std::get<std::int64_t>(values[3]);
    return true;
  });
}

}  // namespace

std::unique_ptr<Database> OpenUnchecked(const std::string& path) {
  constexpr int kWaitMilliseconds = 15'000;
  // An absolute path cannot be taken for a URI.
  return std::make_unique<Database>(FullPath(path), SQLITE_OPEN_READONLY, kWaitMilliseconds);
}

std::int64_t PageSizeOf(std::string_view header) {
  const std::int64_t size = BigEndian(header, 16, 2);
  return size >= 512 && std::has_single_bit(static_cast<std::uint64_t>(size)) ? size : kStorePageSize;
}

Salvage SalvageRows(const std::string& path) {
  const std::unique_ptr<Database> source = OpenUnchecked(path);
  try {
    // This takes a read lock and opens the log. With a writable schema, SQLite accepts a file that is short.
    source->exec("PRAGMA writable_schema = ON; BEGIN; PRAGMA schema_version");
  } catch (const SQLite::Exception& failure) {
    // A file that SQLite cannot begin to read has no writer either.
    if (!IsDamage(failure)) throw;
  }
  TreeReader reader(*source);
  std::map<std::string, std::int64_t> roots;
  const bool has_whole_schema = FindRoots(reader, roots);

  Salvage salvage{Store::CreateTemporary()};
  Database& db = salvage.rows->db();
  db.exec("CREATE TABLE checksums (name, part, sum, PRIMARY KEY (name, part)) WITHOUT ROWID");
  CreateDeliveries(db);
  CreateHarvestTables(db);
  const auto copy = [&](const std::string& table, std::int64_t root) {
    RowInserter inserter(db, table);
    if (!reader.Walk(root, std::bind_front(&RowInserter::Insert, &inserter)))
      salvage.incomplete.insert(table);
  };
  // These come first in the schema, so they have the same root pages in every store.
  for (const char* table :
       {"batches", "batch_files", "set_aside", "settings", "records", "former_records", "chunks", "packs"})
    copy(table, db.Number("SELECT rootpage FROM sqlite_schema WHERE name = ?", table));
  copy("finding_rows", roots["finding_rows"]);
  for (const char* table : {"deliveries", "checksums"}) {
    if (roots.contains(table) || !has_whole_schema) copy(table, roots[table]);
  }
  for (const char* table : {"harvests", "harvested"}) {
    if (roots.contains(table)) copy(table, roots[table]);
  }

  if (salvage.incomplete.contains("records") || salvage.incomplete.contains("packs")) {
    // No other table with row ids has as many columns as either of these.
    RowInserter records(db, "records");
    RowInserter packs(db, "packs");
    reader.WalkOrphans([&](std::int64_t rowid, const std::vector<Value>& values) {
      return records.Insert(rowid, values) || packs.Insert(rowid, values);
    });
  }
  return salvage;
}

}  // namespace marcsift::store
