#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "marc/error.h"
#include "marc/formats/lines.h"
#include "marc/formats/mnemonics.h"
#include "marc/formats/text.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::text {
namespace {

using lines::Line;
using lines::LineKind;

constexpr std::string_view kLeaderLabels[] = {"LDR", "LEADER", "Leader", "000"};
constexpr std::string_view kDelimiters[] = {"\\$", "$$", "$", "‡", "ǂ", "|"};
constexpr std::string_view kBlankSigns = "#_\\";
constexpr std::size_t kNotFound = std::string_view::npos;

// yaz-marcdump prints the leader alone on its line.
bool IsBareLeader(std::string_view line) {
  line = TrimEnd(line);
  return line.size() >= kLeaderSize - 4 && line.size() <= kLeaderSize && IsLetter(line[6]) &&
         (IsDigits(line.substr(0, 5)) || line.starts_with("     ")) &&
         (IsDigits(line.substr(12, 5)) || line.substr(10, 2) == "22");
}

// What stands between a data field's tag and its first subfield.
struct Head {
  std::string_view indicators;
  std::string_view delimiter;
  std::string_view subfields;  // Starts with the delimiter, unless the first $a is left out as OCLC does.
};

std::optional<Head> FindHead(std::string_view after_tag) {
  std::string_view rest = after_tag;
  for (int signs = 0; signs <= 2 && !rest.empty();) {
    for (const std::string_view delimiter : kDelimiters) {
      // In "\\$a" the backslashes are blank indicators, and in "|$a" the bar is one.
      const bool is_indicator = (delimiter == "\\$" && signs < 2 && !Contains(rest.substr(2), delimiter)) ||
                                (delimiter == "|" && Contains(rest.substr(0, 4), "$"));
      if (rest.starts_with(delimiter) && !is_indicator) {
        return Head{after_tag.substr(0, after_tag.size() - rest.size()), delimiter, rest};
      }
    }
    if (!IsOneOf(rest.front(), " \t") && (rest.front() != '/' || rest.size() != after_tag.size())) ++signs;
    ConsumeEscapable(rest);
  }
  const auto is_indicator = [](char c) { return IsDigit(c) || c == ' ' || IsOneOf(c, kBlankSigns); };
  const std::string_view indicators = Slice(after_tag, 0, 4);
  const bool is_set_off = indicators.size() < 4 || IsWhitespace(indicators[3]);
  if (indicators.size() < 3 || !IsWhitespace(indicators[0]) || !is_indicator(indicators[1]) ||
      !is_indicator(indicators[2]) || !is_set_off) {
    return std::nullopt;
  }
  const auto* used =
      std::ranges::find_if(kDelimiters, [&](std::string_view d) { return Contains(after_tag, d); });
  return Head{indicators, used != std::end(kDelimiters) ? *used : "$", Slice(after_tag, 4)};
}

Line Classify(std::string_view line) {
  if (IsBareLeader(line)) return {LineKind::kLeader};
  line = TrimStart(line);
  for (const std::string_view label : kLeaderLabels) {
    const std::string_view rest = Slice(line, label.size());
    if (line.starts_with(label) && !rest.empty() && IsOneOf(rest.front(), " \t:") && rest.size() > 8 &&
        Contains(rest.substr(0, 20), "22") + std::ranges::count_if(rest, IsDigit) > 3) {
      return {LineKind::kLeader, label};
    }
  }
  const std::string_view tag = line.substr(0, Tag::kSize);
  const std::string_view rest = line.substr(tag.size());
  if (tag.size() < Tag::kSize || !std::ranges::all_of(tag, IsAlphanumeric)) return {};
  const bool is_set_off = rest.empty() || IsWhitespace(rest.front());
  const bool is_letter_tag = !IsDigits(tag);
  const std::optional<Head> head = FindHead(rest);
  const bool has_subfields = head && head->subfields.starts_with(head->delimiter);
  if (!is_letter_tag)
    return head || (tag.starts_with("00") && is_set_off) ? Line{LineKind::kField, tag} : Line{};
  // A word of prose must not pass for a tag, so a letter tag with no subfields is in capitals and has a short
  // value.
  const bool is_short_control = std::ranges::none_of(tag, IsLower) && !Contains(Trim(rest), " ");
  return is_set_off && (has_subfields || is_short_control) ? Line{LineKind::kField, tag} : Line{};
}

// yaz-marcdump puts exactly one space on each side of "$a", and has no escapes: all else is data.
void AddYazField(std::string_view line, RecordBuilder& builder) {
  const std::string_view tag = line.substr(0, Tag::kSize);
  std::string_view rest = Slice(line, 6);
  const auto is_delimiter = [](std::string_view text) {
    return ConsumePrefix(text, " $") && !text.empty() && ConsumeCharacter(text) != 0 &&
           (text.empty() || text.front() == ' ');
  };
  if (!is_delimiter(rest) && (tag.starts_with("00") || !IsDigits(tag)))
    return builder.AddControlField(tag, Slice(line, 4));
  builder.AddDataField(tag, Slice(line, 4, 1), Slice(line, 5, 1));
  while (is_delimiter(rest)) {
    const std::string_view code = FirstCharacters(rest.substr(2), 1);
    rest = Slice(rest, 3 + code.size());
    std::size_t end = rest.find(" $");
    while (end != kNotFound && !(is_delimiter(rest.substr(end)) && rest[end + 2] != ' '))
      end = rest.find(" $", end + 1);
    builder.AddSubfield(code, rest.substr(0, end));
    rest = Slice(rest, end);
  }
}

// Whether the dollar sign before `text` is that of a price, as in "$c $9.95", or stands alone.
bool IsPlainDollar(std::string_view text) {
  if (text.empty() || !(IsAlphanumeric(text.front()) || text.front() == '{')) return true;
  const std::string_view cents = TrimStart(text, "0123456789");
  return cents.size() < text.size() && cents.size() >= 3 && cents[0] == '.' && IsDigits(cents.substr(1, 2)) &&
         (cents.size() == 3 || IsOneOf(cents[3], " $)"));
}

std::size_t FindDelimiter(std::string_view text, std::string_view delimiter) {
  std::size_t found = text.find(delimiter);
  while (found != kNotFound && IsPlainDollar(text.substr(found + delimiter.size())))
    found = text.find(delimiter, found + 1);
  return found;
}

void AddTypedDataField(std::string_view tag, const Head& head, RecordBuilder& builder) {
  // With one sign, its column tells which indicator it is: "650  0 $a" and "100 1  $a".
  std::string_view signs = TrimEnd(TrimStart(head.indicators, "/"));
  const bool is_second_only = signs.size() == 3 && Trim(signs).size() == 1;
  signs = is_second_only ? signs.substr(1) : TrimStart(signs);
  const std::string ind1 = ConsumeEscapable(signs, kBlankSigns);
  signs = TrimStart(signs);
  const std::string ind2 = ConsumeEscapable(signs, kBlankSigns);
  builder.AddDataField(tag, ind1.empty() ? " " : ind1, ind2.empty() ? " " : ind2);

  std::string_view rest = Trim(head.subfields);
  while (!rest.empty()) {
    const std::string code = ConsumePrefix(rest, head.delimiter) ? ConsumeEscapable(rest) : "a";
    const std::string_view value = rest.substr(0, FindDelimiter(rest, head.delimiter));
    builder.AddSubfield(code, ExpandEscapes(Trim(value)));
    rest.remove_prefix(value.size());
  }
}

void AddTypedLine(std::string_view text, RecordBuilder& builder) {
  const Line line = Classify(text);
  const std::string_view rest = TrimStart(text).substr(line.tag.size());
  if (line.kind == LineKind::kLeader) {
    const std::string_view leader = TrimStart(rest, " \t:");
    return builder.SetLeader(
        ExpandEscapes(lines::WithBlanks(leader.size() > kLeaderSize ? TrimEnd(leader) : leader, "#^\\")));
  }
  const std::optional<Head> head = FindHead(rest);
  const bool is_control_tag = line.tag.starts_with("00");
  const bool has_subfields =
      head && head->subfields.starts_with(head->delimiter) && !(is_control_tag && head->delimiter == "|");
  if (has_subfields || (!is_control_tag && IsDigits(line.tag)))
    return AddTypedDataField(line.tag, head.value(), builder);
  // Only a fixed field can start with a blank.
  const bool is_fixed = line.tag >= "006" && line.tag <= "008";
  const std::string_view value = is_fixed && rest.size() > 40 && rest.starts_with("       ")
                                     ? Slice(rest, rest.size() - 40)
                                     : Trim(rest);
  builder.AddControlField(line.tag, ExpandEscapes(lines::WithBlanks(value, is_fixed ? "#^\\" : "")));
}

class RecordDecoder : public lines::LineDecoder {
 public:
  explicit RecordDecoder(const EncodingHint& hint) : LineDecoder(hint, Classify) {}

 private:
  void Parse(const std::vector<std::string_view>& lines, RecordBuilder& builder) override {
    const bool is_yaz = !lines.empty() && IsBareLeader(lines.front());
    for (const std::string_view line : lines) {
      const bool is_yaz_field =
          (Slice(line, 6, 2) == " $" && Slice(line, 9, 1) <= " ") || line.starts_with("00");
      if (IsBareLeader(line)) {
        builder.SetLeader(lines::WithBlanks(line.substr(0, kLeaderSize), "#^"));
      } else if (is_yaz && is_yaz_field && line.front() != ' ') {
        AddYazField(line, builder);
      } else {
        AddTypedLine(line, builder);
      }
    }
  }

  char LineBreak(std::string_view first_line) const override { return IsBareLeader(first_line) ? '\n' : ' '; }
};

}  // namespace

bool Recognize(std::string_view start) { return lines::Recognize(start, Classify); }
std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input) { return lines::MakeSplitter(input, Classify); }
std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint) {
  return std::make_unique<RecordDecoder>(hint);
}

Record ParseField(std::string_view line) {
  ConsumePrefix(line, "=");
  Decoded decoded;
  RecordBuilder builder(decoded);
  if (IsValidUtf8(line) && Classify(line).kind == LineKind::kField) AddTypedLine(line, builder);
  const auto fields = decoded.record.fields();
  if (fields.size() != 1 || !decoded.findings.empty() ||
      (!fields[0].is_control && fields[0].subfields.empty())) {
    throw BadRecord(
        fmt::format("{} is not a field; write it like '949 ##$aebook', in single quotes", Quoted(line)));
  }
  return std::move(decoded.record);
}

}  // namespace marcsift::marc::text
