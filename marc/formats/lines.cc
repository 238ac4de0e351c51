#include "marc/formats/lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "marc/error.h"
#include "marc/formats/mnemonics.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::lines {
namespace {

std::string_view WithoutMark(std::string_view line) {
  ConsumePrefix(line, kByteOrderMark);
  return line;
}

Line Read(std::string_view line, Classify classify) {
  line = WithoutMark(line);
  return Trim(line, " \t\f\x1A").empty() ? Line{LineKind::kBlank} : classify(line);
}

// Decides, line by line, whether a record goes on.
class RecordSoFar {
 public:
  bool Accepts(const Line& line, int blank_lines) {
    if (lines_ > 0 && Ends(line, blank_lines)) return false;
    // A file with a blank line after every line is still one record up to its next leader.
    if (++lines_ == 2 && last_tag_ == kLeaderTag.text()) spacing_ = blank_lines;
    if (line.kind == LineKind::kOther) return true;
    has_leader_ = has_leader_ || line.kind == LineKind::kLeader;
    last_tag_ = line.kind == LineKind::kLeader ? kLeaderTag.text() : line.tag;
    number_ = line.record_number;
    return true;
  }

 private:
  bool Ends(const Line& line, int blank_lines) const {
    const bool has_gap = blank_lines > spacing_;
    if (line.kind == LineKind::kOther) return has_gap;
    if (line.record_number != number_) return true;
    if (line.kind == LineKind::kLeader) return has_leader_ || (has_gap && number_.empty());
    if (!number_.empty() || last_tag_ == kLeaderTag.text()) return false;
    return has_gap && (!has_leader_ || line.tag < last_tag_);
  }

  int lines_ = 0;
  int spacing_ = 0;
  bool has_leader_ = false;
  std::string last_tag_;
  std::string number_;
};

class RecordSplitter : public Splitter {
 public:
  RecordSplitter(InputBuffer& input, Classify classify) : Splitter(input), classify_(classify) {}

  std::optional<Piece> Next() override {
    for (Scanned first = Scan(0); first.end > 0; first = Scan(0)) {
      const LineKind kind = first.line.kind;
      if (kind == LineKind::kLeader || kind == LineKind::kField) return TakeRecord();
      if (kind == LineKind::kOther && has_records_) return TakeOtherLines();
      const std::string_view skipped = input().Consume(first.end);
      if (kind == LineKind::kOther) CountStray(Trim(WithoutMark(skipped)));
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
    int blank_lines = 0;
    for (Scanned next = Scan(0); next.end > position; position = next.end, next = Scan(position)) {
      if (next.line.kind == LineKind::kBlank) {
        ++blank_lines;
      } else if (!record.Accepts(next.line, std::exchange(blank_lines, 0))) {
        break;
      }
    }
    return Take(position);
  }

  Piece TakeOtherLines() {
    std::size_t end = 0;
    for (Scanned next = Scan(0); next.end > end && next.line.kind == LineKind::kOther; next = Scan(end))
      end = next.end;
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
  bool is_sure = false;
  while (!start.empty() && title <= kLongestTitle && fields + others < kSample) {
    const std::string_view text = ConsumeLine(start);
    const Line line = Read(text, classify);
    if (line.kind == LineKind::kBlank) continue;
    ++(line.kind != LineKind::kOther ? fields : (fields == 0 ? title : others));
    // Numbered lines of prose can look like fields, but have no leader and no subfields.
    const bool has_subfield =
        text.find_first_of("$|") != std::string_view::npos || Contains(text, "‡") || Contains(text, "ǂ");
    is_sure = is_sure || line.kind == LineKind::kLeader || (line.kind == LineKind::kField && has_subfield);
  }
  return is_sure && fields > others;
}

std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input, Classify classify) {
  return std::make_unique<RecordSplitter>(input, classify);
}

void LineDecoder::Decode(std::string_view bytes, Decoded& decoded) {
  RecordBuilder builder(decoded);
  std::string_view text = text_.DecodeText(WithoutMark(bytes), decoded.findings);
  std::deque<std::string> joined;
  lines_.clear();
  while (!text.empty()) {
    const std::string_view line = WithoutMark(ConsumeLine(text));
    const LineKind kind = Read(line, classify_).kind;
    if (kind == LineKind::kBlank) continue;
    if (kind != LineKind::kOther) {
      lines_.push_back(line);
      continue;
    }
    if (lines_.empty() || classify_(lines_.back()).kind != LineKind::kField) {
      throw BadRecord(fmt::format("the line {} is not a field", Quoted(line)));
    }
    const char line_break = LineBreak(lines_.front());
    if (joined.empty() || joined.back().data() != lines_.back().data()) {
      joined.emplace_back(line_break == ' ' ? TrimEnd(lines_.back()) : lines_.back());
      builder.Repaired(
          fmt::format("the line {} is not a field; it was joined to the one above", Quoted(line)));
    }
    lines_.back() = joined.back().append(1, line_break).append(line_break == ' ' ? TrimStart(line) : line);
  }
  Parse(lines_, builder);
  builder.Finish(FixedFields::kRestoreBlanks);
}

std::string WithBlanks(std::string_view text, std::string_view signs) {
  std::string blanked(text);
  std::ranges::replace_if(
      blanked, [signs](char c) { return IsOneOf(c, signs); }, ' ');
  return blanked;
}

void RequirePlainTags(const Record& record) {
  for (const Field& field : record.fields()) {
    if (!std::ranges::all_of(field.tag.text(), IsAlphanumeric) || field.tag == kLeaderTag) {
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
