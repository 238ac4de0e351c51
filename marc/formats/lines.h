#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "marc/formats/reader.h"
#include "marc/formats/record_builder.h"
#include "marc/text/text_decoder.h"

// What the formats with one field on each line have in common.
namespace marcsift::marc::lines {

enum class LineKind : std::uint8_t { kBlank, kLeader, kField, kOther };

struct Line {
  LineKind kind = LineKind::kOther;
  std::string_view tag;
  // In a format that numbers its records, the record that the line belongs to.
  std::string_view record_number;
};

// A format's reading of one non-blank line, which may be in any ASCII-based encoding.
using Classify = Line (*)(std::string_view line);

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
  virtual void Parse(const std::vector<std::string_view>& lines, RecordBuilder& builder) = 0;
  // What stands for the line break in a field that runs over several lines.
  virtual char LineBreak(std::string_view /*first_line*/) const { return ' '; }

  TextDecoder text_;
  Classify classify_;
  std::vector<std::string_view> lines_;
};

// `text` with a blank in place of each of `signs`.
std::string WithBlanks(std::string_view text, std::string_view signs);

// Throws BadRecord if a tag is not letters and digits, since the line formats could not read it back.
void RequirePlainTags(const Record& record);

// Appends the field's indicators, with `blank_sign` for a blank and an escape for all but letters and digits.
void AppendIndicators(std::string& out, const Field& field, char blank_sign);
// Appends a subfield's code, with an escape for all but letters and digits.
void AppendCode(std::string& out, SubfieldCode code);

}  // namespace marcsift::marc::lines
