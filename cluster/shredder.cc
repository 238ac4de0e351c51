#include "cluster/shredder.h"

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "marc/headings.h"
#include "marc/identifiers.h"
#include "marc/links.h"
#include "marc/text/unicode.h"
#include "store/chunk.h"

namespace marcsift::cluster {
namespace {

using store::Chunk;

std::string_view TakeText(std::string_view& text, std::size_t size) {
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return taken;
}

void AddKey(std::string& keys, const std::optional<std::string>& key) {
  if (key && !key->empty()) keys.append(keys.empty() ? 0 : 1, kKeySeparator).append(*key);
}

std::optional<std::string> KeyAt(const marc::IdentifierPlace& place, std::string_view text) {
  if (place.identifier != marc::Identifier::kOclc) return marc::Normalize(place.identifier, text);
  return place.code == 0 ? marc::OclcIn001(text) : marc::OclcIn035(text);
}

// A chunk has a tag's subfields by code, and here they go back into their fields.
void AddFields(marc::Tag tag, const Chunk::TagRuns& runs, const Chunk& chunk,
               const std::vector<JudgedVersion>& versions, Block& rows) {
  struct Cursor {
    const Chunk::SubfieldRow* row;
    std::string_view text;
  };
  std::vector<Cursor> cursors;
  cursors.reserve(runs.subfields.size());
  for (const auto& run : runs.subfields) cursors.push_back({run.rows.data(), run.text});
  const auto* place = std::ranges::find(marc::kIdentifierPlaces, tag, &marc::IdentifierPlace::tag);
  const bool has_keys = place != std::end(marc::kIdentifierPlaces);

  std::string_view text = runs.fields.text;
  std::vector<std::string_view> codes;
  std::vector<std::string_view> texts;
  for (const Chunk::FieldRow& field : runs.fields.rows) {
    const std::string_view source = TakeText(text, field.source_size);
    std::string_view content = TakeText(text, field.content_size);
    std::string keys;
    std::string links;
    codes.clear();
    texts.clear();
    while (!field.is_control && !content.empty()) {
      const std::string_view from = content;
      const marc::SubfieldCode code = ConsumeCharacter(content);
      codes.push_back(from.substr(0, from.size() - content.size()));
      Cursor& cursor = cursors[runs.codes.find(code)];
      const std::string_view value = texts.emplace_back(TakeText(cursor.text, cursor.row++->value_size));
      if (has_keys && place->code != 0 && place->code == code) AddKey(keys, KeyAt(*place, value));
      if (code != 'w') continue;
      AddKey(links, std::string(Trim(value, " ")));
      AddKey(links, marc::NormalizedLink(value));
    }
    if (has_keys && place->code == 0)
      AddKey(keys, KeyAt(*place, field.is_control ? std::string(content) : Join(texts, " ")));
    const bool is_first = &field == runs.fields.rows.data() || (&field - 1)->record != field.record;
    const store::RemoteVersion& stored = versions[field.record].stored;
    const std::size_t indicator = field.is_control ? 0 : 1;
    rows.Add(tag.text(), stored.id, stored.version.chunk, field.field_no,
             static_cast<int>(chunk.records[field.record].kind), field.marks | (is_first ? kFirstMark : 0),
             std::string_view(&field.ind1, indicator), std::string_view(&field.ind2, indicator), source,
             content, codes, texts, keys, links);
  }
}

}  // namespace

Shreds Shred(const std::vector<JudgedVersion>& versions) {
  Shreds shreds;
  store::ChunkBuilder builder(marc::TagSet::Every(), false);
  std::vector<std::string> titles;
  titles.reserve(versions.size());
  marc::Decoded decoded;
  marc::Record scratch;
  for (const JudgedVersion& version : versions) {
    store::Unpack(version.stored.packed, decoded);
    const marc::Record& normalized = marc::InNfc(decoded.record, scratch);
    builder.Add(decoded, normalized, {}, {});
    titles.push_back(marc::Title(normalized));
  }
  const Chunk chunk = builder.Finish();
  for (std::size_t i = 0; i < versions.size(); ++i) {
    const store::RemoteVersion& stored = versions[i].stored;
    const Chunk::RecordRow& record = chunk.records[i];
    shreds.records.Add(stored.id, stored.version.chunk, stored.version.batch, static_cast<int>(record.kind),
                       record.material ? marc::Name(*record.material) : std::string_view(),
                       record.control_number, record.leader, titles[i], stored.packed, stored.arrival);
  }
  for (const auto& [tag, runs] : chunk.runs) AddFields(tag, runs, chunk, versions, shreds.fields);
  return shreds;
}

Block FindingRows(const std::vector<JudgedVersion>& versions, LoadKey writer) {
  Block rows(ColumnsOf(Table::kFindings));
  for (const auto& [stored, findings] : versions) {
    std::int64_t number = 0;
    for (const marc::Finding& finding : findings) {
      const marc::Place& place = finding.place;
      rows.Add(stored.id, stored.version.chunk, writer, ++number, static_cast<std::int64_t>(place.field_no),
               static_cast<std::int64_t>(place.subfield_no), finding.waived ? 1 : 0, place.tag.text(),
               place.part, finding.rule, marc::FlagOf(finding.severity), finding.message);
    }
  }
  return rows;
}

Block FoldRows() {
  // The other planes have only ideographs and private characters, which folding leaves alone.
  constexpr std::pair<char32_t, char32_t> kRanges[] = {
      {0x1, 0xD7FF}, {0xF900, 0x1FFFF}, {0x2F800, 0x2FA1F}, {0xE0000, 0xE0FFF}};
  Block rows(ColumnsOf(Table::kFolds));
  for (const auto& [first, last] : kRanges) {
    for (char32_t character = first; character <= last; ++character) {
      const std::string given = ToUtf8(character);
      if (const std::string folded = marc::Fold(given); folded != given) rows.Add(given, folded);
    }
  }
  return rows;
}

}  // namespace marcsift::cluster
