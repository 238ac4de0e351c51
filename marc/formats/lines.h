#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "marc/formats/reader.h"
#include "marc/formats/record_builder.h"
#include "marc/text/text_decoder.h"

// What the formats with one field on each line have in common.
namespace marcsift::marc::lines {

enum class LineKind : std::uint8_t {
  kBlank,  // Or a rule, such as -----.
  kLeader,
  kField,
  kDamaged,  // Meant as a field, but not readable as one.
  kRemark,   // A comment by a person or a program.
  kOther,    // A title, or the rest of the field above.
};

struct Line {
  LineKind kind = LineKind::kOther;
  std::string_view tag;
  // In a format that numbers its records, the record that the line belongs to.
  std::string_view record_number;
  // It could be a few words of prose just as well, so it starts no record.
  bool is_doubtful = false;
  // The whole line. A format's Classify need not set it.
  std::string_view text;
};

// A format's reading of one non-blank line, which may be in any ASCII-based encoding.
using Classify = Line (*)(std::string_view line);

// Any line, blank or not.
Line ReadLine(std::string_view text, Classify classify);

inline bool IsLeaderOrField(const Line& line) {
  return line.kind == LineKind::kLeader || line.kind == LineKind::kField;
}

// Whether the lines at the start of a file are mostly this format's, after any title.
bool Recognize(std::string_view start, Classify classify);

// A record ends where the record number changes, at the next leader, or at a blank line after which the tags
// start over.
std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input, Classify classify);

// Gives `Parse` a record's lines in UTF-8. A line that is no field is joined to the one above it.
class LineDecoder : public Decoder {
 public:
  LineDecoder(const EncodingHint& hint, Classify classify) : text_(hint), classify_(classify) {}
  void Decode(std::string_view bytes, Decoded& decoded) final;

 private:
  virtual void Parse(const std::vector<Line>& lines, RecordBuilder& builder) = 0;
  // What stands for the line break in a field that runs over several lines.
  virtual char LineBreak(std::string_view /*first_line*/) const { return ' '; }

  void JoinToLastField(std::string_view line, RecordBuilder& builder);

  TextDecoder text_;
  Classify classify_;
  std::vector<Line> lines_;
  std::deque<std::string> joined_;  // The text of the fields that run over several lines.
};

// `text` with a blank in place of each of `signs` and, if it has any, without real blanks at its end.
std::string WithBlanks(std::string_view text, std::string_view signs);

// Whether a dollar sign that was left unescaped is part of a value: the script code in "$6 245-01/$1", or the
// price in "020 $c $9.95". It stands between `before`, the value of subfield `code` so far, and `after`.
bool IsDollarInValue(std::string_view tag, std::string_view code, std::string_view before,
                     std::string_view after);
// Whether `text` starts with an amount that has cents, such as 9.95.
bool StartsPrice(std::string_view text);

// Throws BadRecord if the format could not read back one of the record's tags.
void RequireTags(const Record& record, bool (*can_hold)(std::string_view tag));

// Appends a fixed field's value as AppendWithEscapes does, with `blank_sign` for a blank.
void AppendFixed(std::string& out, std::string_view value, std::u32string_view special, char blank_sign);
// Appends the field's indicators, with `blank_sign` for a blank and an escape for all but letters and digits.
void AppendIndicators(std::string& out, const Field& field, char blank_sign);
// Appends a subfield's code, with an escape for all but letters and digits.
void AppendCode(std::string& out, SubfieldCode code);

}  // namespace marcsift::marc::lines
