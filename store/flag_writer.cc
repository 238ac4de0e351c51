#include "store/flag_writer.h"

#include "marc/text/utf8.h"
#include "store/chunk_writer.h"

namespace marcsift::store {

FlagWriter::FlagWriter(const Database& db)
    : select_(db,
              "SELECT rule, severity, tag, field_no, subfield_no, part, message, waived FROM finding_rows "
              "WHERE chunk = ? AND record_id = ?"),
      remove_(db, "DELETE FROM finding_rows WHERE chunk = ? AND record_id = ?"),
      set_record_(db, "UPDATE records SET flags = ?3 WHERE chunk = ?1 AND id = ?2"),
      set_former_(db, "UPDATE former_records SET flags = ?3 WHERE chunk = ?1 AND id = ?2"),
      set_field_(db,
                 "UPDATE field_rows SET flags = ?3 WHERE run = (SELECT id FROM field_runs WHERE chunk = ?1 "
                 "AND tag = ?4) "
                 "AND record_id = ?2 AND field_no = ?5"),
      set_subfield_(db,
                    "UPDATE subfield_rows SET flags = ?3 WHERE run = (SELECT id FROM subfield_runs WHERE "
                    "chunk = ?1 AND tag = ?4 AND code = ?6) "
                    "AND record_id = ?2 AND field_no = ?5 AND subfield_no = ?7"),
      findings_(PrepareFindingRows(db)) {}

marc::Findings FlagWriter::Stored(ChunkId chunk, RecordId id) {
  marc::Findings findings;
  for (Rebind(select_, chunk, id); select_.executeStep();) {
    const marc::Place place{marc::Tag::Parse(TextAt(select_, 2)).value_or(marc::Tag()),
                            static_cast<std::size_t>(NumberAt(select_, 3)),
                            static_cast<std::size_t>(NumberAt(select_, 4)), std::string(TextAt(select_, 5))};
    const marc::Rule rule{TextAt(select_, 0),
                          marc::ParseSeverity(TextAt(select_, 1)).value_or(marc::Severity::kError)};
    findings.emplace_back(rule, place, std::string(TextAt(select_, 6))).waived = NumberAt(select_, 7) != 0;
  }
  return findings;
}

void FlagWriter::Set(ChunkId chunk, RecordId id, const marc::Record& record, const marc::Findings& findings) {
  marc::Findings affected = Stored(chunk, id);
  if (affected == findings) return;
  Rebind(remove_, chunk, id).exec();
  InsertFindings(findings_, chunk, id, findings);

  const FlagMap flags(findings);
  Rebind(set_record_, chunk, id, flags.record()).exec();
  Rebind(set_former_, chunk, id, flags.record()).exec();
  affected.insert(affected.end(), findings.begin(), findings.end());
  for (const marc::Finding& finding : affected) {
    const marc::Place& place = finding.place;
    if (place.field_no == 0 || place.field_no > record.fields().size()) continue;
    const marc::Field& field = record.fields()[place.field_no - 1];
    const std::string tag(field.tag.text());
    const auto field_no = static_cast<std::int64_t>(place.field_no);
    Rebind(set_field_, chunk, id, flags.At(place.field_no), tag, field_no).exec();
    if (place.subfield_no == 0 || place.subfield_no > field.subfields.size()) continue;
    Rebind(set_subfield_, chunk, id, flags.At(place.field_no, place.subfield_no), tag, field_no,
           marc::ToUtf8(field.subfields[place.subfield_no - 1].code),
           static_cast<std::int64_t>(place.subfield_no))
        .exec();
  }
}

}  // namespace marcsift::store
