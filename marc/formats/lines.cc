#include "marc/formats/lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "marc/error.h"
#include "marc/formats/mnemonics.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::lines {
namespace {

std::string_view WithoutMark(std::string_view line) {
  if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  return line;
}

bool IsBlankOrRule(std::string_view line) {
  if (!line.empty() && IsAlphanumeric(line.front())) return false;
  line = Trim(line, {" \t\f\x1A\0", 5});
  const bool is_rule =
      line.size() >= 4 && IsOneOf(line.front(), "-=*_~") && TrimStart(line, line.substr(0, 1)).empty();
  return line.empty() || is_rule;
}

Line Read(std::string_view text, Classify classify) {
  text = WithoutMark(text);
  Line line = IsBlankOrRule(text) ? Line{LineKind::kBlank} : classify(text);
  if (line.kind == LineKind::kOther && text.starts_with("# ")) line.kind = LineKind::kRemark;
  line.text = text;
  return line;
}

bool IsLeaderOrField(const Line& line) {
  return line.kind == LineKind::kLeader || line.kind == LineKind::kField;
}
bool StartsRecord(const Line& line) { return IsLeaderOrField(line) && !line.is_doubtful; }

bool HasSubfieldSign(std::string_view line) {
  constexpr std::string_view kSigns[] = {"$", "|", "‡", "ǂ", "▼", " _a", " \x87"};
  return std::ranges::any_of(kSigns, [line](std::string_view sign) { return Contains(line, sign); });
}

// Decides, line by line, whether a record goes on.
class RecordSoFar {
 public:
  bool Accepts(const Line& line, int blank_lines) {
    if (lines_ > 0 && Ends(line, blank_lines)) return false;
    // A file with a blank line after every line is still one record up to its next leader.
    if (++lines_ == 2 && last_tag_ == kLeaderTag) spacing_ = blank_lines;
    if (!IsLeaderOrField(line)) return true;
    has_leader_ = has_leader_ || line.kind == LineKind::kLeader;
    last_tag_ = line.kind == LineKind::kLeader ? kLeaderTag : Tag::Parse(line.tag).value_or(Tag());
    if (lines_ == 1) number_ = line.record_number;
    return true;
  }

  // Whether an accepted line of this kind could not be the next record's instead.
  bool Owns(LineKind kind) const {
    return kind == LineKind::kOther ? number_.empty()
                                    : kind != LineKind::kDamaged && kind != LineKind::kRemark;
  }

 private:
  bool Ends(const Line& line, int blank_lines) const {
    const bool has_gap = blank_lines > spacing_;
    if (!IsLeaderOrField(line) || line.is_doubtful) return has_gap;
    if (line.record_number != number_) return true;
    if (line.kind == LineKind::kLeader) return has_leader_ || (has_gap && number_.empty());
    if (!number_.empty() || last_tag_ == kLeaderTag) return false;
    return has_gap && (!has_leader_ || !IsDigits(line.tag) || line.tag < last_tag_.text());
  }

  int lines_ = 0;
  int spacing_ = 0;
  bool has_leader_ = false;
  Tag last_tag_;
  std::string number_;
};

class RecordSplitter : public Splitter {
 public:
  RecordSplitter(InputBuffer& input, Classify classify) : Splitter(input), classify_(classify) {}

  std::optional<Piece> Next() override {
    for (Scanned first = Scan(0); first.end > 0; first = Scan(0)) {
      const LineKind kind = first.line.kind;
      if (StartsRecord(first.line)) return TakeRecord();
      const bool is_title = !has_records_ && kind != LineKind::kDamaged;
      if (kind != LineKind::kBlank && kind != LineKind::kRemark && !is_title) return TakeOtherLines();
      if (kind != LineKind::kBlank) CountStray(Trim(first.line.text));
      input().Consume(first.end);
    }
    return std::nullopt;
  }

 private:
  struct Scanned {
    Line line;
    std::size_t end;  // After the line end; equal to the start at the end of the input.
  };

  Scanned Scan(std::size_t start) {
    for (std::size_t wanted = 2;; wanted *= 2) {
      const std::string_view window = Slice(input().Peek(start + wanted), start);
      std::string_view rest = window;
      const std::string_view line = ConsumeLine(rest);
      if (!rest.empty() || window.size() < wanted)
        return {Read(line, classify_), start + window.size() - rest.size()};
      wanted = window.size();
    }
  }

  Piece TakeRecord() {
    has_records_ = true;
    RecordSoFar record;
    std::size_t position = 0;
    std::size_t sound_end = 0;  // After the last line that is surely this record's.
    int blank_lines = 0;
    for (Scanned next = Scan(0); next.end > position; position = next.end, next = Scan(position)) {
      const LineKind kind = next.line.kind;
      if (kind == LineKind::kBlank) {
        ++blank_lines;
      } else if (!record.Accepts(next.line, std::exchange(blank_lines, 0))) {
        // With no blank line between, such lines may be the next record's.
        return Take(sound_end);
      }
      if (record.Owns(kind)) sound_end = next.end;
    }
    if (blank_lines > 0 || input().cut_short().empty()) return Take(position);
    return Take(position, PieceKind::kUnreadable, "the file ends in the middle of it");
  }

  Piece TakeOtherLines() {
    const auto is_other = [](const Line& line) {
      return line.kind != LineKind::kBlank && !StartsRecord(line);
    };
    std::size_t end = 0;
    for (Scanned next = Scan(0); next.end > end && is_other(next.line); next = Scan(end)) end = next.end;
    return Take(end, PieceKind::kUnreadable,
                fmt::format("{} is not a field", Quoted(Trim(input().At(0, end)))));
  }

  Classify classify_;
  bool has_records_ = false;
};

}  // namespace

bool Recognize(std::string_view start, Classify classify) {
  constexpr int kLongestTitle = 20;
  constexpr int kSample = 60;
  int title = 0;
  int fields = 0;
  int others = 0;
  bool has_leader = false;
  bool has_subfields = false;
  while (!start.empty() && title <= kLongestTitle && fields + others < kSample) {
    const Line line = Read(ConsumeLine(start), classify);
    if (line.kind == LineKind::kBlank || line.kind == LineKind::kRemark || line.is_doubtful) continue;
    if (!IsLeaderOrField(line)) {
      ++(fields == 0 ? title : others);
      continue;
    }
    ++fields;
    has_leader = has_leader || line.kind == LineKind::kLeader;
    has_subfields = has_subfields || HasSubfieldSign(line.text);
  }
  // Numbered lines of prose can look like fields, but have no leader and no subfields. After a leader, long
  // fields may be wrapped over many lines.
  return has_leader ? 3 * fields > others : has_subfields && fields > others;
}

std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input, Classify classify) {
  return std::make_unique<RecordSplitter>(input, classify);
}

void LineDecoder::Decode(std::string_view bytes, Decoded& decoded) {
  RecordBuilder builder(decoded);
  std::string_view text = text_.DecodeText(WithoutMark(bytes), decoded.findings);
  lines_.clear();
  joined_.clear();
  while (!text.empty()) {
    const Line line = Read(ConsumeLine(text), classify_);
    if (IsLeaderOrField(line)) {
      lines_.push_back(line);
    } else if (line.kind == LineKind::kRemark) {
      builder.Repaired(fmt::format("the line {} is a remark; it was left out", Quoted(line.text)));
    } else if (line.kind == LineKind::kOther && !lines_.empty() && lines_.back().kind == LineKind::kField) {
      JoinToLastField(line.text, builder);
    } else if (line.kind != LineKind::kBlank) {
      throw BadRecord(fmt::format("the line {} is not a field", Quoted(line.text)));
    }
  }
  Parse(lines_, builder);
  builder.Finish(FixedFields::kRestoreBlanks);
}

void LineDecoder::JoinToLastField(std::string_view line, RecordBuilder& builder) {
  std::string_view& field = lines_.back().text;
  const char line_break = LineBreak(lines_.front().text);
  if (joined_.empty() || joined_.back().data() != field.data()) {
    joined_.emplace_back(line_break == ' ' ? TrimEnd(field) : field);
    builder.Repaired(fmt::format("the line {} is not a field; it was joined to the one above", Quoted(line)));
  }
  field = joined_.back().append(1, line_break).append(line_break == ' ' ? TrimStart(line) : line);
}

std::string WithBlanks(std::string_view text, std::string_view signs) {
  // Where signs stand for blanks, real ones at the end are a slip of the editor's.
  const bool uses_signs = text.find_first_of(signs) != std::string_view::npos;
  std::string blanked(uses_signs ? TrimEnd(text) : text);
  std::ranges::replace_if(
      blanked, [signs](char c) { return IsOneOf(c, signs); }, ' ');
  return blanked;
}

bool StartsPrice(std::string_view text) {
  const std::string_view cents = TrimStart(text, "0123456789,");
  return IsDigits(text.substr(0, 1)) && cents.starts_with('.') && cents.size() >= 3 &&
         IsDigits(cents.substr(1, 2)) && (cents.size() == 3 || IsOneOf(cents[3], " $)"));
}

bool IsDollarInValue(std::string_view tag, std::string_view code, std::string_view before,
                     std::string_view after) {
  if (code == "6") return before.ends_with('/') && after.starts_with('1');
  return code == "c" && (tag == "020" || tag == "024" || tag == "037") && StartsPrice(after);
}

void RequireTags(const Record& record, bool (*can_hold)(std::string_view tag)) {
  for (const Field& field : record.fields()) {
    if (field.tag == kLeaderTag || !can_hold(field.tag.text())) {
      throw BadRecord(fmt::format("this format cannot hold the tag {}; export it as XML instead",
                                  Quoted(field.tag.text())));
    }
  }
}

void AppendIndicators(std::string& out, const Field& field, char blank_sign) {
  for (const char indicator : {field.ind1, field.ind2}) {
    if (indicator == ' ') {
      out += blank_sign;
    } else {
      AppendCode(out, static_cast<SubfieldCode>(indicator));
    }
  }
}

void AppendCode(std::string& out, SubfieldCode code) {
  if (code < 0x80 && IsAlphanumeric(static_cast<char>(code))) return out.push_back(static_cast<char>(code));
  AppendEscape(out, code);
}

}  // namespace marcsift::marc::lines
