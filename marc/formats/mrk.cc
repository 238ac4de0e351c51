#include "marc/formats/mrk.h"

#include <algorithm>

#include "marc/formats/lines.h"
#include "marc/formats/mnemonics.h"
#include "marc/text/strings.h"

namespace marcsift::marc::mrk {
namespace {

using lines::Line;
using lines::LineKind;

constexpr std::string_view kBlankSign = "\\";
constexpr std::u32string_view kSpecial = U"${}\\";

Line Classify(std::string_view line) {
  line = TrimStart(line);
  const std::string_view tag = Slice(line, 1, Tag::kSize);
  if (!line.starts_with('=') || tag.size() != Tag::kSize || !std::ranges::all_of(tag, IsAlphanumeric))
    return {};
  if (line.size() > 4 && !IsWhitespace(line[4])) return {};
  return {tag == "LDR" || tag == "000" ? LineKind::kLeader : LineKind::kField, tag};
}

class RecordDecoder : public lines::LineDecoder {
 public:
  explicit RecordDecoder(const EncodingHint& hint) : LineDecoder(hint, Classify) {}

 private:
  void Parse(const std::vector<std::string_view>& lines, RecordBuilder& builder) override {
    references_ = References::kKeep;
    for (const std::string_view text : lines) {
      const Line line = Classify(text);
      std::string_view content = TrimStart(text).substr(4);
      if (!ConsumePrefix(content, "  ") && !ConsumePrefix(content, " ")) ConsumePrefix(content, "\t");
      if (line.kind == LineKind::kLeader) {
        const std::string leader = FixedValue(content.size() > kLeaderSize ? TrimEnd(content) : content);
        if (Slice(leader, 9, 1) == " ") references_ = References::kExpand;
        builder.SetLeader(leader);
      } else if (IsControl(*Tag::Parse(line.tag), content)) {
        builder.AddControlField(line.tag, FixedValue(content));
      } else {
        AddDataField(line.tag, content, builder);
      }
    }
  }

  static bool IsControl(Tag tag, std::string_view content) {
    if (tag.IsControl()) return Slice(content, 2, 1) != "$";
    return tag.number() < 0 && !Contains(content, "$");
  }

  void AddDataField(std::string_view tag, std::string_view content, RecordBuilder& builder) const {
    std::string_view head = content.substr(0, content.find('$'));
    content.remove_prefix(head.size());
    const std::string ind1 = ConsumeEscapable(head, "\\#_");
    const std::string ind2 = ConsumeEscapable(head, "\\#_");
    // The builder tells stray text from indicators, but would take such a field with a letter tag for a
    // control field.
    if (head.empty() || !IsDigits(tag) || tag.starts_with("00")) {
      builder.AddDataField(tag, ind1, ind2);
      builder.AddLooseText(Value(head));
    } else {
      builder.AddControlField(tag, ind1 + ind2 + Value(head));
    }
    while (ConsumePrefix(content, "$")) {
      std::string_view part = content.substr(0, content.find('$'));
      content.remove_prefix(part.size());
      const std::string code = ConsumeEscapable(part);
      if (code.empty()) {
        builder.RepairedField("a subfield delimiter has no code; it was dropped");
      } else {
        builder.AddSubfield(code, Value(part));
      }
    }
  }

  std::string Value(std::string_view text) const {
    const bool is_plain =
        !Contains(text, "{") && (references_ == References::kKeep || !Contains(text, "&#x"));
    return is_plain ? std::string(text) : ExpandMnemonics(text, references_);
  }
  std::string FixedValue(std::string_view text) const { return Value(lines::WithBlanks(text, kBlankSign)); }

  References references_ = References::kKeep;
};

void AppendFixed(std::string& out, std::string_view value) {
  const std::size_t start = out.size();
  AppendWithEscapes(out, value, kSpecial);
  std::replace(out.begin() + static_cast<std::ptrdiff_t>(start), out.end(), ' ', kBlankSign.front());
}

}  // namespace

bool Recognize(std::string_view start) { return lines::Recognize(start, Classify); }
std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input) { return lines::MakeSplitter(input, Classify); }
std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint) {
  return std::make_unique<RecordDecoder>(hint);
}

void Write(const Record& record, WriteContext& /*context*/, std::string& out) {
  lines::RequirePlainTags(record);
  out += "=LDR  ";
  AppendFixed(out, UnicodeLeader(record));
  for (const Field& field : record.fields()) {
    out.append("\n=").append(field.tag.text()).append("  ");
    if (field.is_control) {
      AppendFixed(out, field.value);
    } else {
      lines::AppendIndicators(out, field, kBlankSign.front());
    }
    for (const Subfield& subfield : field.subfields) {
      out += '$';
      lines::AppendCode(out, subfield.code);
      AppendWithEscapes(out, subfield.value, kSpecial);
    }
  }
  out += "\n\n";
}

}  // namespace marcsift::marc::mrk
