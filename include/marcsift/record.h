#pragma once

#include <cstdint>
#include <string>
#include <vector>

// A MARC record, as plain values. All text is UTF-8 in NFC. Later releases may add members at the end.
namespace marcsift {

struct Subfield {
  std::string code;  // One character.
  std::string value;
};

struct Field {
  std::string tag;
  std::string indicators;  // Two characters, with a space for a blank. Empty in a control field.
  std::string value;       // Of a control field.
  std::vector<Subfield> subfields;
};

enum class Severity : std::uint8_t { kNotice = 1, kWarning = 2, kError = 4 };
constexpr const char* NameOf(Severity severity) {
  if (severity == Severity::kError) return "error";
  return severity == Severity::kWarning ? "warning" : "notice";
}

struct Finding {
  std::string rule;
  Severity severity = Severity::kNotice;
  std::string tag;  // LDR for the leader.
  // These count from 1, and are 0 where they do not apply.
  std::int64_t field_no = 0;
  std::int64_t subfield_no = 0;
  std::string message;
};

struct Record {
  std::int64_t id = 0;
  std::string control_number;  // Its first 001, without surrounding spaces.
  std::string leader;
  std::vector<Field> fields;
  std::vector<Finding> findings;  // Without those that are waived.
};

}  // namespace marcsift
