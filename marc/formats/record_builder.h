#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "marc/formats/reader.h"

namespace marcsift::marc {

inline constexpr char kRecordTerminator = '\x1D';
inline constexpr char kFieldTerminator = '\x1E';
inline constexpr char kSubfieldDelimiter = '\x1F';

// Text formats lose the blanks at the end of a fixed field; ISO 2709 does not.
enum class FixedFields : std::uint8_t { kAsTheyAre, kRestoreBlanks };

// Assembles a record from whatever a decoder found, so that every format repairs the same damage in the same
// way. Each repair adds a finding. Where there is no one sensible reading, the functions throw BadRecord;
// past a limit, BadInput.
class RecordBuilder {
 public:
  // Clears `decoded`.
  explicit RecordBuilder(Decoded& decoded);

  void SetLeader(std::string_view leader);
  void AddControlField(std::string_view tag, std::string_view value);
  // An indicator that the source lacks is passed as empty.
  void AddDataField(std::string_view tag, std::string_view ind1, std::string_view ind2);
  void AddSubfield(std::string_view code, std::string_view value);
  // Text in a data field that stands in no subfield.
  void AddLooseText(std::string_view text);
  // A field's content as in ISO 2709: a control field's value, or indicators and delimited subfields.
  void AddField(std::string_view tag, std::string_view content);

  // Reports a repair of the record as a whole, or of the last field.
  void Repaired(std::string what);
  void RepairedField(std::string what);
  // Reports an indicator of the last field past its second.
  void DropIndicator(std::string_view extra);

  void Finish(FixedFields fixed_fields);

 private:
  inline Tag ReadTag(std::string_view text);
  Tag PadTag(std::string_view text);
  void AddContent(Tag tag, std::string_view content);
  void StartDataField(Tag tag, std::string_view ind1, std::string_view ind2);
  void StartDamagedField(Tag tag, std::string_view head, bool has_subfields);
  void AddCodedValue(std::string_view coded);
  void AddUncodedValue(std::string_view code, std::string_view value);
  void ReportPaddedTag();
  inline void CheckSize() const;
  void RepairControlFields(FixedFields fixed_fields);

  Decoded& decoded_;
  Record& record_;
  bool has_leader_ = false;
  std::string short_tag_;
};

}  // namespace marcsift::marc
