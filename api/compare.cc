#include "marcsift/api/compare.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/difference_writer.h"
#include "api/open_source.h"
#include "api/record_output.h"
#include "base/io/file_source.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "import/pair_differences.h"
#include "marc/headings.h"
#include "marc/inputs.h"
#include "marc/text/unicode.h"

namespace marcsift::api {
namespace {

using import::ForEachDifference;
using import::PairedRecord;
using import::PairedRecords;
using import::Pairing;
using query::Cell;

// In the order of CompareClass.
constexpr std::string_view kCompareClassNames[] = {"only in A", "only in B", "same",
                                                   "different", "no key",    "repeated key"};

CompareClass ClassOf(Pairing pairing, std::size_t side) {
  // In the order of Pairing.
  const CompareClass classes[] = {CompareClass::kNoKey,
                                  side == 0 ? CompareClass::kOnlyA : CompareClass::kOnlyB,
                                  CompareClass::kRepeatedKey, CompareClass::kSame, CompareClass::kDifferent};
  return classes[static_cast<std::size_t>(pairing)];
}

bool IsOfPairs(CompareClass kind) { return kind == CompareClass::kSame || kind == CompareClass::kDifferent; }

void RequireSoundComparison(const CompareRequest& request) {
  if (request.match.empty()) throw BadRequest("there is no key to match by");
  if (request.a == kStandardStream && request.b == kStandardStream)
    throw BadRequest("only one side can be standard input");
  if (request.records && !request.only) {
    throw BadRequest("to write records, say which with " + NameOfSetting("only"),
                     {"the differences themselves go to .csv, .tsv, .json, .jsonl, .xlsx or .txt"});
  }
  if (request.only && request.by_tag)
    throw BadRequest(fmt::format("give either {} or {}", NameOfSetting("only"), NameOfSetting("by_tag")));
  if (request.side && (!request.only || *request.only <= CompareClass::kOnlyB))
    throw BadRequest(fmt::format("{} is for an {} that has records of both sides", NameOfSetting("side"),
                                 NameOfSetting("only")));
}

class Comparison {
 public:
  Comparison(Session& session, const CompareRequest& request)
      : session_(session), request_(request), ignored_(ParseTags(NameOfSetting("ignore"), request.ignore)) {
    for (const std::string& name : request.match) keys_.emplace_back(name);
  }

  CompareResult Run() {
    for (const std::string& path : {request_.a, request_.b}) {
      session_.Reads(path);
      marc::InputSize({path});
    }
    std::optional<output::ExportOptions> options;
    if (request_.records) {
      options = OptionsOf({.path = request_.records->path, .format = request_.records->format}, session_);
      session_.Writes(options->path);
    }
    RowOutput rows(session_, request_.rows.value_or(RowTarget{.on_row = [](const Row&) {}}));
    OpenSource a(session_, SourceAt(request_.a), {});
    OpenSource b(session_, SourceAt(request_.b), {});
    engines_ = {&a.engine(), &b.engine()};
    paired_ = import::PairRecords(engines_, keys_, ignored_);
    result_.problems = a.set_aside() + b.set_aside();
    Count();
    WriteRows(rows);
    if (options) WriteRecords(*options);
    rows.Finish();
    return result_;
  }

 private:
  Source SourceAt(const std::string& path) const {
    return {path, store::IsDatabaseFile(path) ? Reading() : request_.reading};
  }

  std::int64_t CountOf(std::size_t side, Pairing pairing) const {
    return std::ranges::count(paired_.sides[side], pairing, &PairedRecord::pairing);
  }

  void Count() {
    result_.only_a = CountOf(0, Pairing::kAlone);
    result_.only_b = CountOf(1, Pairing::kAlone);
    result_.same = CountOf(0, Pairing::kSame);
    result_.different = CountOf(0, Pairing::kDifferent);
    result_.no_key_a = CountOf(0, Pairing::kNoKey);
    result_.no_key_b = CountOf(1, Pairing::kNoKey);
    result_.repeated_key_a = CountOf(0, Pairing::kRepeatedKey);
    result_.repeated_key_b = CountOf(1, Pairing::kRepeatedKey);
    if (paired_.other_agencies == 0) return;
    session_.Remark(
        fmt::format("{} on both sides, but under different 003s; to match by the 001 alone, add {}",
                    Counted(paired_.other_agencies, "001 is", "001s are"), NameOfSetting("ignore", "003")));
  }

  void WriteRows(RowOutput& rows) {
    const bool lists_fields = request_.rows && !request_.only && !request_.by_tag && !rows.is_table();
    // Where the rows are something else, the writer of differences only counts.
    RowOutput nowhere(session_, {.on_row = [](const Row&) {}});
    const bool shows_differences = request_.rows && !request_.only && !lists_fields;
    DifferenceWriter differences(shows_differences ? rows : nowhere, request_.by_tag || !shows_differences);
    if (lists_fields)
      rows.writer().Begin({"record", "id in A", "id in B", "001", "title", "change", "tag", "field"});
    ForEachDifference(
        engines_, paired_, ignored_, [&](const batch::RecordChange& change, store::RecordId id_in_b) {
          StopIfCancelled(session_.context().cancelled);
          differences.Write(change, "different");
          if (!lists_fields) return;
          for (const batch::RecordChange::Line& line : change.lines) {
            rows.writer().Write({Cell::Text("different"), Cell::Number(change.id), Cell::Number(id_in_b),
                                 Cell::Text(change.control_number), Cell::Text(change.title),
                                 Cell::Text(line.is_added ? "added" : "removed"), Cell::Text(line.tag.text()),
                                 Cell::Text(line.text)});
          }
        });
    for (const auto& [tag, count] : differences.by_tag())
      result_.by_tag.push_back({std::string(tag.text()), count.added, count.removed, count.records});
    if (shows_differences && (result_.different > 0 || !rows.is_table())) differences.End();
    if (lists_fields) {
      ListRecords(
          rows, [](CompareClass kind, std::size_t /*side*/) { return !IsOfPairs(kind); }, 3);
    } else if (request_.rows && request_.only) {
      rows.writer().Begin({"record", "id in A", "id in B", "001", "title", "key"});
      ListRecords(
          rows, [this](CompareClass kind, std::size_t side) { return IsWanted(kind, side); }, 0);
    }
  }

  // A pair is listed once.
  bool IsWanted(CompareClass kind, std::size_t side) const {
    if (kind != request_.only) return false;
    return request_.side ? side == static_cast<std::size_t>(*request_.side) : side == 1 || !IsOfPairs(kind);
  }

  // A row ends in so many empty cells, or with none in the record's keys.
  template <typename IsListed>
  void ListRecords(RowOutput& rows, IsListed is_listed, std::size_t empty_cells) {
    for (std::size_t side = 0; side < engines_.size(); ++side) {
      for (const PairedRecord& one : paired_.sides[side]) {
        const CompareClass kind = ClassOf(one.pairing, side);
        if (!is_listed(kind, side)) continue;
        StopIfCancelled(session_.context().cancelled);
        const marc::Record& record = engines_[side]->connection().fetcher().Fetch(one.version.where).record;
        query::Row row{Cell::Text(kCompareClassNames[static_cast<std::size_t>(kind)]), Cell(), Cell(),
                       Cell::Text(marc::ControlNumber(record).value_or("")),
                       Cell::Text(marc::ToNfc(marc::Title(record)))};
        row[1 + side] = Cell::Number(one.version.id);
        if (IsOfPairs(kind))
          row[2 - side] = Cell::Number(paired_.sides[1 - side][one.counterpart].version.id);
        row.resize(row.size() + empty_cells);
        if (empty_cells == 0) row.push_back(Cell::Text(KeysOf(record)));
        rows.writer().Write(row);
      }
    }
    rows.writer().End();
  }

  std::string KeysOf(const marc::Record& record) const {
    std::vector<std::string> values;
    for (const import::MatchKey& key : keys_)
      std::ranges::move(key.ValuesOf(record), std::back_inserter(values));
    return Join(values, " | ");
  }

  void WriteRecords(const output::ExportOptions& options) {
    std::array<query::RecordSet, 2> wanted;
    std::array<bool, 2> has_some{};
    for (std::size_t side = 0; side < wanted.size(); ++side) {
      wanted[side].resize(static_cast<std::size_t>(engines_[side]->most_records() + 1));
      for (const PairedRecord& one : paired_.sides[side]) {
        if (IsWanted(ClassOf(one.pairing, side), side))
          wanted[side][static_cast<std::size_t>(one.version.id)] = has_some[side] = true;
      }
    }
    if (has_some[0] && has_some[1]) {
      throw BadRequest("both sides have such records",
                       {fmt::format("say whose to write, with {} or {}", NameOfSetting("side", "a"),
                                    NameOfSetting("side", "b"))});
    }
    if (request_.only == CompareClass::kDifferent && !request_.side && has_some[1])
      session_.Remark("the records are written as B has them; for A's, add " + NameOfSetting("side", "a"));
    const std::size_t side = has_some[0] ? 0 : 1;
    const output::ExportSummary summary = output::Export(*engines_[side], &wanted[side], options);
    result_.written = summary.written;
    result_.problems += summary.left_out;
  }

  Session& session_;
  const CompareRequest& request_;
  marc::TagSet ignored_;
  std::vector<import::MatchKey> keys_;
  std::array<query::Engine*, 2> engines_{};
  PairedRecords paired_;
  CompareResult result_;
};

}  // namespace

CompareResult Compare(const CompareRequest& request, const Context& context) {
  RequireSoundComparison(request);
  const bool is_b_suspect = store::IsDatabaseFile(request.b) && !store::IsDatabaseFile(request.a);
  const bool are_both = store::IsDatabaseFile(request.b) && !is_b_suspect;
  // SQLite's failures do not say which store they are about.
  const std::string subject =
      are_both ? request.a + " or " + request.b : (is_b_suspect ? request.b : request.a);
  return InSession(context, subject, [&](Session& session) {
    for (const std::string& path : {request.a, request.b}) {
      session.Reads(path);
      store::RefuseRemote(path, NameOfOperation("compare"));
    }
    return Comparison(session, request).Run();
  });
}

}  // namespace marcsift::api
