#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/function_ref.h"
#include "query/connection.h"
#include "store/window_reader.h"

// Questions are answered a window of records at a time. The rows that a question names are read into columns,
// in the order of their records and fields, and a column is read only if the window needs it.
namespace marcsift::query::scan {

// A record's place in its window, from 0.
using RecordIndex = std::uint32_t;

// An id that no record has now has no chunk, and no texts.
using RecordRow = store::StoredRecord;

// Bit n stands for the marc::Material n.
using MaterialSet = std::uint8_t;

struct FieldRow {
  RecordIndex record;
  std::uint32_t field_no;
  const char* text;  // The content, and then the sources.
  std::uint32_t content_size;
  std::uint32_t sources_size;
  marc::Tag tag;
  char ind1;
  char ind2;
  bool is_control;
  std::uint8_t flags;
  store::Marks marks;

  // A control field's value, or a data field's subfield codes.
  std::string_view content() const { return {text, content_size}; }
  std::string_view codes() const { return is_control ? std::string_view() : content(); }
  std::string_view sources() const { return {text + content_size, sources_size}; }
  std::uint64_t place() const { return field_no; }
};

struct SubfieldRow {
  RecordIndex record;
  std::uint32_t field_no;
  std::uint32_t subfield_no;
  marc::SubfieldCode code;
  std::string_view value;

  std::uint64_t place() const { return std::uint64_t{field_no} << 32U | subfield_no; }
};

// Waived findings have no row.
struct FindingRow {
  RecordIndex record;
  std::uint32_t finding_no;
  std::uint32_t field_no;
  marc::Severity severity;
  bool is_of_leader;
  std::string_view rule;
  std::string_view message;

  std::uint64_t place() const { return finding_no; }
};

// Which rows a column has: with no codes those of every code, and with marks only fields of runs that have
// one.
struct Wanted {
  marc::TagSet tags;
  std::u32string codes;
  store::Marks marks = 0;

  bool operator==(const Wanted&) const = default;
};

class WindowRows;

// Rows of the current versions of the window's records. They are valid until the window moves.
template <typename Row>
class RowColumn {
 public:
  RowColumn(WindowRows& window, Wanted wanted) : window_(window), wanted_(std::move(wanted)) {}

  // Run after run, which spares the sorting.
  std::span<const Row> InNoOrder() {
    if (state_ == State::kUnread) Read();
    return std::span(read_).first(count_);
  }
  std::span<const Row> All() {
    if (state_ != State::kOrdered) Order();
    return {rows_, count_};
  }
  std::span<const Row> Of(RecordIndex record) {
    if (state_ != State::kOrdered) Order();
    return {rows_ + starts_[record], rows_ + starts_[record + 1]};
  }
  // For fields and subfields.
  std::span<const Row> Of(RecordIndex record, std::uint32_t field_no) {
    const std::span<const Row> rows = Of(record);
    const auto first = std::ranges::lower_bound(rows, field_no, {}, &Row::field_no);
    return {first, std::find_if(first, rows.end(), [=](const Row& row) { return row.field_no != field_no; })};
  }

 private:
  friend class WindowRows;

  enum class State : std::uint8_t { kUnread, kRead, kOrdered };

  void Read();
  void Order();
  // Returns how many runs the rows came from.
  std::size_t Append(const store::StoredChunk& chunk);
  // The caller sets every member. Copying a row that was just put together would stall the processor.
  Row& NextRow() {
    if (count_ == read_.size()) read_.resize(count_ + count_ / 2 + 64);
    return read_[count_++];
  }

  WindowRows& window_;
  Wanted wanted_;
  State state_ = State::kUnread;
  std::size_t runs_ = 0;
  std::size_t count_ = 0;
  std::vector<Row> read_;
  std::vector<Row> sorted_;
  const Row* rows_ = nullptr;  // In one of those two.
  std::vector<std::uint32_t> starts_;
};
using FieldColumn = RowColumn<FieldRow>;
using SubfieldColumn = RowColumn<SubfieldRow>;
using FindingColumn = RowColumn<FindingRow>;

// One thread's window on a store. The connection and the chunks must outlive it.
class WindowRows {
 public:
  WindowRows(Connection& connection, std::span<const store::StoredChunk> chunks)
      : connection_(connection), all_chunks_(chunks) {}
  WindowRows(const WindowRows&) = delete;
  WindowRows& operator=(const WindowRows&) = delete;

  void MoveTo(Window window);
  RecordIndex size() const { return static_cast<RecordIndex>(window_.last - window_.first + 1); }
  store::RecordId IdOf(RecordIndex record) const { return window_.first + record; }

  const RecordRow& Record(RecordIndex record) {
    if (!has_records_) ReadRecords();
    return records_[record];
  }
  bool Exists(RecordIndex record) { return materials_[record] != 0 || Record(record).chunk != 0; }
  // Whether the record has one of these materials. The store must have an index of each.
  bool IsOf(RecordIndex record, MaterialSet wanted) {
    if ((wanted & ~read_materials_) != 0) ReadMaterials(wanted);
    return (materials_[record] & wanted) != 0;
  }

  // A column lasts as long as this object, and is shared by all who want the same rows.
  FieldColumn& Fields(const marc::TagSet& tags, store::Marks marks = 0);
  SubfieldColumn& Subfields(const marc::TagSet& tags, std::u32string codes = {});
  FindingColumn& Findings() { return findings_; }
  // Counts the fields of these tags without making a column. A tag may come several times, but never with 0.
  void CountByTag(const marc::TagSet& tags, FunctionRef<void(marc::Tag, std::int64_t)> visit);

  Connection& connection() { return connection_; }
  std::span<const store::StoredChunk> chunks() const { return all_chunks_; }
  // The whole record in NFC, from its pack; null if there is none. It is valid until another is fetched.
  const marc::Record* Fetch(RecordIndex record) { return connection_.fetcher().Normalized(IdOf(record)); }

 private:
  template <typename Row>
  friend class RowColumn;

  void ReadRecords();
  void ReadMaterials(MaterialSet wanted);
  RecordIndex IndexOf(store::RecordId id) const { return static_cast<RecordIndex>(id - window_.first); }
  bool IsCurrent(const store::StoredChunk& chunk, store::RecordId id) const {
    return !chunk.has_former || records_[IndexOf(id)].chunk == chunk.id;
  }

  // Room for text that lasts until the window moves.
  char* Allot(std::size_t size) {
    if (size + store::kRowSlack > room_.size()) AddBlock(size + store::kRowSlack);
    char* allotted = room_.data();
    room_ = room_.subspan(size);
    return allotted;
  }
  void AddBlock(std::size_t size);
  std::string_view Keep(std::string_view text) {
    if (text.data() == nullptr) return {};
    char* kept = Allot(text.size());
    CopyStored(text, kept);
    return {kept, text.size()};
  }
  // Most texts are short, and both a stored row and what is allotted have slack at their ends.
  static void CopyStored(std::string_view text, char* to) {
    if (text.size() > store::kRowSlack) {
      std::memcpy(to, text.data(), text.size());
    } else if (text.data() != nullptr) {
      std::memcpy(to, text.data(), store::kRowSlack);
    }
  }

  Connection& connection_;
  std::span<const store::StoredChunk> all_chunks_;
  Window window_;
  std::vector<store::StoredChunk> chunks_;  // Those that may have rows of the window.
  bool has_records_ = false;
  std::vector<RecordRow> records_;
  MaterialSet read_materials_ = 0;
  std::vector<MaterialSet> materials_;  // Of each record, if that is among those read.
  std::deque<FieldColumn> fields_;
  std::deque<SubfieldColumn> subfields_;
  FindingColumn findings_{*this, {}};
  std::deque<std::vector<char>> blocks_;
  std::size_t used_blocks_ = 0;
  std::span<char> room_;
};

}  // namespace marcsift::query::scan
