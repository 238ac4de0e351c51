// Counts one window of records, run by run.
#include <bit>
#include <bitset>
#include <set>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "output/reports/census_internal.h"
#include "store/damaged.h"
#include "store/window_reader.h"

namespace marcsift::output {
namespace {

using CoreSet = std::bitset<std::size(kCoreFields)>;

// Finds the entry of a key that is a small number without a search, once it has been there.
template <std::size_t kSize>
class QuickUses {
 public:
  template <typename Name>
  [[gnu::always_inline]] Use& Of(Keyed<Use>& uses, std::size_t key, Name name) {
    if (known_[key] == nullptr) [[unlikely]]
      known_[key] = &Entry(uses, name());
    return *known_[key];
  }

 private:
  std::array<Use*, kSize> known_{};
};

// The same for a key that is often the one before.
class LastUse {
 public:
  Use& Of(Keyed<Use>& uses, std::string_view key) {
    if (use_ == nullptr || key != key_) {
      key_ = key;
      use_ = &Entry(uses, key.size() > kLongestKey ? FirstCharacters(key, kLongestKey) : key);
    }
    return *use_;
  }

 private:
  std::string key_;
  Use* use_ = nullptr;
};

class WindowCounter {
 public:
  WindowCounter(query::Connection& connection, query::Window window, const CensusOptions& options)
      : reader_(connection.reader()),
        window_(window),
        options_(options),
        members_(static_cast<std::size_t>(window.last - window.first + 1)) {
    reader_.MoveTo(window.first, window.last);
    for (const CoreField& field : kCoreFields) core_tags_.push_back(marc::TagSet::Parse(field.tags).value());
  }

  Census Count() && {
    for (const std::int64_t chunk : CountRecords()) {
      chunk_ = chunk;
      for (const store::FieldRun& run : reader_.FieldRuns(chunk, options_.tags)) {
        CountFields(run);
        if (run.tag.Between(336, 338)) CountTerms(run.tag);
      }
      CountFindings();
    }
    for (const Member& member : members_) {
      if (member.material == nullptr) continue;
      for (std::size_t i = 0; i < member.core.size(); ++i)
        member.material->with_core_field[i] += member.core[i] ? 1 : 0;
      if (member.IsBibliographic())
        ++census_.by_type_fields[static_cast<std::size_t>(std::popcount(member.type_fields))];
    }
    return std::move(census_);
  }

 private:
  struct Member {
    std::int64_t chunk = 0;
    MaterialCensus* material = nullptr;  // Null if the record is not counted.
    CoreSet core;
    unsigned type_fields = 0;
    marc::Kind kind = marc::Kind::kBibliographic;

    bool IsBibliographic() const { return kind == marc::Kind::kBibliographic; }
  };

  // The entries that the fields of one run have used so far.
  struct RunUses {
    QuickUses<marc::kKindNames.size()> kinds;
    QuickUses<128> codes;
    std::array<QuickUses<256>, 2> indicators;
    LastUse source;
  };

  Member& MemberOf(store::RecordId id) { return members_[static_cast<std::size_t>(id - window_.first)]; }

  // Null unless the chunk has the current version of a record that is counted.
  Member* Current(store::RecordId id) {
    Member& member = MemberOf(id);
    return member.chunk == chunk_ && member.material != nullptr ? &member : nullptr;
  }

  // Returns the chunks that the records are in.
  std::set<std::int64_t> CountRecords() {
    std::set<std::int64_t> chunks;
    LastUse kinds;
    reader_.ForEachRecord([&](const store::StoredRecord& row) {
      const store::RecordId id = row.record_id;
      if (options_.records != nullptr && !options_.records->at(static_cast<std::size_t>(id))) return;
      const marc::Kind kind = store::Undamaged(marc::ParseKind(row.kind));
      MaterialCensus& material = Entry(census_.materials, MaterialKey(kind, row.material));
      material.kind = kind;
      MemberOf(id) = {.chunk = row.chunk, .material = &material, .kind = kind};
      chunks.insert(row.chunk);
      kinds.Of(census_.kinds, row.kind).Add(id);
      for (Health* health : {&census_.health, &material.health, &census_.batches[row.batch]})
        health->Add(row.flags);
    });
    return chunks;
  }

  void CountFields(const store::FieldRun& run) {
    const marc::Tag tag = run.tag;
    CoreSet core;
    for (std::size_t i = 0; i < core.size(); ++i) core[i] = core_tags_[i].Contains(tag);
    const unsigned type_field = tag.Between(336, 338) ? 1U << (tag.number() - 336) : 0;
    const bool is_fixed_data = tag == "008";
    TagCensus* counts = nullptr;
    RunUses uses;
    reader_.ForEachField(run, [&](const store::StoredField& row) {
      const store::RecordId id = row.record_id;
      Member* member = Current(id);
      if (member == nullptr) return;
      if (counts == nullptr) counts = &Entry(census_.tags, tag.text());
      if (counts->use.last != id) {
        const marc::Kind kind = member->kind;
        uses.kinds.Of(counts->kinds, static_cast<std::size_t>(kind), [kind] { return marc::Name(kind); })
            .Add(id);
        member->core |= core;
        member->type_fields |= type_field;
      }
      counts->use.Add(id);
      if (!row.sources.empty()) CountSources(row, *counts, uses);
      if (options_.counts_parts) CountParts(row, *counts, uses);
      if (is_fixed_data && member->IsBibliographic()) CountFixedData(row);
    });
  }

  static void CountSources(const store::StoredField& row, TagCensus& counts, RunUses& uses) {
    if (!IsOneOf('/', row.sources)) return uses.source.Of(counts.sources, row.sources).Add(row.record_id);
    for (const std::string_view source : Split(row.sources, '/'))
      uses.source.Of(counts.sources, source).Add(row.record_id);
  }

  static void CountParts(const store::StoredField& row, TagCensus& counts, RunUses& uses) {
    for (std::string_view codes = row.codes; !codes.empty();) {
      if (IsHigh(codes.front())) {
        Entry(counts.subfields, ToUtf8(ConsumeCharacter(codes))).Add(row.record_id);
        continue;
      }
      uses.codes
          .Of(counts.subfields, static_cast<std::uint8_t>(codes.front()),
              [codes] { return codes.substr(0, 1); })
          .Add(row.record_id);
      codes.remove_prefix(1);
    }
    const auto count = [&](std::size_t index, std::string_view indicator) {
      if (indicator.empty()) return;
      uses.indicators[index]
          .Of(counts.indicators[index], static_cast<std::uint8_t>(indicator.front()),
              [=] { return indicator; })
          .Add(row.record_id);
    };
    count(0, row.ind1);
    count(1, row.ind2);
  }

  void CountFixedData(const store::StoredField& row) {
    const std::string_view language = Trim(CharacterRange(row.value, 35, 37).value_or(""), " |");
    const std::string_view decade = CharacterRange(row.value, 7, 9).value_or("");
    language_.Of(census_.languages, language.empty() ? "none" : language).Add(row.record_id);
    const auto number = static_cast<std::size_t>(
        IsOneOf(decade.empty() ? ' ' : decade[0], "12") ? ParseDigits(decade).value_or(0) : 0);
    decades_.Of(census_.decades, number, [=] { return number > 0 ? std::string(decade) + "0s" : "unknown"; })
        .Add(row.record_id);
  }

  void CountTerms(marc::Tag tag) {
    LastUse term;
    Keyed<Use>* terms = nullptr;
    for (const store::SubfieldRun& run : reader_.SubfieldRuns(chunk_, marc::TagSet(tag), U"a")) {
      reader_.ForEachSubfield(run, [&](const store::StoredSubfield& row) {
        if (Current(row.record_id) == nullptr) return;
        if (terms == nullptr) terms = &Entry(census_.tags, tag.text()).terms;
        term.Of(*terms, row.value).Add(row.record_id);
      });
    }
  }

  void CountFindings() {
    reader_.ForEachFinding(chunk_, [&](const store::StoredFinding& row) {
      const store::RecordId id = row.record_id;
      const std::string_view tag = row.tag;
      if (Current(id) == nullptr || !options_.tags.Contains(marc::Tag::Parse(tag).value_or(marc::kLeaderTag)))
        return;
      if (row.waived) {
        ++census_.waived;
        return;
      }
      Entry(census_.flagged_tags, tag).Add(id);
      RuleCensus& rule = Entry(census_.rules, row.rule);
      const std::string part(row.part);
      const std::string place = PlaceKey(tag, part);
      const std::size_t field_no = row.field_no;
      for (FindingCensus* findings : {&rule.all, &Entry(rule.tags, tag)}) {
        findings->use.Add(id);
        findings->severity = std::max(findings->severity, row.severity);
        findings->has_fieldless = findings->has_fieldless || field_no == 0;
        PlaceCensus& at = Entry(findings->places, place);
        if (at.examples.size() < kMostExamples && at.use.last != id) {
          at.examples.push_back({id, field_no, row.subfield_no, part, std::string(row.message)});
        }
        at.use.Add(id);
      }
    });
  }

  store::WindowReader& reader_;
  query::Window window_;
  const CensusOptions& options_;
  std::vector<marc::TagSet> core_tags_;
  std::vector<Member> members_;
  std::int64_t chunk_ = 0;
  Census census_;
  LastUse language_;
  QuickUses<300> decades_;
};

}  // namespace

Census CountWindow(query::Connection& connection, query::Window window, const CensusOptions& options) {
  return WindowCounter(connection, window, options).Count();
}

}  // namespace marcsift::output
