#include <fmt/core.h>
#include <rapidjson/document.h>
#include <rapidjson/error/en.h>

#include <vector>

#include "marc/error.h"
#include "marc/formats/json.h"
#include "marc/formats/record_builder.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::json {
namespace {

using Value = rapidjson::Value;

// Mends what has one reading: raw control characters in strings, and half of a surrogate pair.
std::string Mended(std::string_view text) {
  const auto unit_at = [&text](std::size_t i) {
    return Slice(text, i, 2) == "\\u" ? ParseDigits(Slice(text, i + 2, 4), 16).value_or(0) & 0xFC00 : 0;
  };
  std::string mended;
  for (bool in_string = false; !text.empty();) {
    const char c = text.front();
    std::size_t size = c == '\\' ? 2 : 1;
    if (c == '"') in_string = !in_string;
    if (unit_at(0) == 0xD800) size = unit_at(6) == 0xDC00 ? 12 : 6;
    if (size == 6) {
      mended += "\\uFFFD";
    } else if (in_string && c >= 0 && c < ' ') {
      mended += fmt::format("\\u{:04X}", c);
    } else {
      mended += text.substr(0, size);
    }
    text = Slice(text, size);
  }
  return mended;
}

// Numbers are parsed as their text, so that an unquoted 001 or indicator keeps its digits.
std::string_view Text(const Value& value) {
  if (value.IsNull()) return {};
  if (!value.IsString()) throw BadRecord("it has an object, a list or a truth value where text belongs");
  return {value.GetString(), value.GetStringLength()};
}

const Value* Member(const Value& object, const char* name) {
  if (!object.IsObject()) throw BadRecord("it has a field or subfield that is not a JSON object");
  const auto found = object.FindMember(name);
  return found == object.MemberEnd() ? nullptr : &found->value;
}

std::string_view TextOf(const Value& object, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const Value* value = Member(object, name)) return Text(*value);
  }
  return {};
}

// Converters from XML write a list of one as that one item.
std::span<const Value> Items(const Value* list) {
  if (list == nullptr || list->IsNull()) return {};
  return list->IsArray() ? std::span(list->Begin(), list->Size()) : std::span(list, 1);
}

// A value under MARC-JSON's keys. With none of them, there would be text that is not read.
std::string_view Content(const Value& object) {
  for (const char* name : {"content", "data", "value", "#text"}) {
    if (const Value* value = Member(object, name)) return Text(*value);
  }
  if (object.MemberCount() > 1) throw BadRecord("it has a field or subfield whose keys are not MARC-JSON's");
  return {};
}

void AddDataField(std::string_view tag, const Value& field, RecordBuilder& builder) {
  const std::string_view both = TextOf(field, {"ind"});
  builder.AddDataField(tag, both.empty() ? TextOf(field, {"ind1"}) : Slice(both, 0, 1),
                       both.empty() ? TextOf(field, {"ind2"}) : Slice(both, 1));
  const Value* subfields = Member(field, "subfields");
  if (subfields == nullptr) subfields = Member(field, "subfield");
  const auto is_indicator_or_tag = [](const auto& member) {
    return Text(member.name).starts_with("ind") || Text(member.name) == "tag";
  };
  if (subfields == nullptr && !std::all_of(field.MemberBegin(), field.MemberEnd(), is_indicator_or_tag)) {
    throw BadRecord(fmt::format("field {} has no \"subfields\"", Printable(tag)));
  }
  for (const Value& subfield : Items(subfields)) {
    if (const Value* code = Member(subfield, "code")) {
      builder.AddSubfield(Text(*code), Content(subfield));
      continue;
    }
    for (const auto& member : subfield.GetObject())
      builder.AddSubfield(Text(member.name), Text(member.value));
  }
}

void AddField(const Value& field, RecordBuilder& builder) {
  if (const Value* tag = Member(field, "tag")) {
    const bool is_data =
        field.HasMember("subfield") || field.HasMember("subfields") || field.HasMember("ind1");
    return is_data ? AddDataField(Text(*tag), field, builder)
                   : builder.AddControlField(Text(*tag), Content(field));
  }
  for (const auto& member : field.GetObject()) {
    if (member.value.IsObject()) {
      AddDataField(Text(member.name), member.value, builder);
    } else {
      builder.AddControlField(Text(member.name), Text(member.value));
    }
  }
}

class RecordDecoder : public Decoder {
 public:
  explicit RecordDecoder(const EncodingHint& hint) : text_(hint), pool_(std::size_t{256} << 10U) {}

  void Decode(std::string_view bytes, Decoded& decoded) override {
    constexpr unsigned kFlags = rapidjson::kParseIterativeFlag | rapidjson::kParseNumbersAsStringsFlag;
    RecordBuilder builder(decoded);
    const std::string_view text = text_.DecodeText(bytes, decoded.findings);
    rapidjson::MemoryPoolAllocator<> allocator(pool_.data(), pool_.size());
    rapidjson::Document document(&allocator);
    source_.assign(text);
    if (document.ParseInsitu<kFlags>(source_.data()).HasParseError()) {
      const std::string cause =
          fmt::format("its JSON is broken at {}: {}", Quoted(Slice(text, document.GetErrorOffset())),
                      ToLower(TrimEnd(rapidjson::GetParseError_En(document.GetParseError()), ".")));
      source_ = Mended(text);
      if (document.ParseInsitu<kFlags>(source_.data()).HasParseError()) throw BadRecord(cause);
      builder.Repaired("the JSON has a control character or half a surrogate pair, which was read as text");
    }

    builder.SetLeader(TextOf(document, {"leader"}));
    for (const char* list : {"fields", "controlfield", "datafield"}) {
      for (const Value& field : Items(Member(document, list))) AddField(field, builder);
    }
    if (decoded.record.fields().empty() && !document.HasMember("fields") && document.MemberCount() > 1) {
      throw BadRecord("it has no \"fields\"");
    }
    builder.Finish(FixedFields::kRestoreBlanks);
    // RapidJSON lets a lone second half of a surrogate pair through.
    if (!IsValidUtf8(decoded.record.all_text()))
      decoded.record.AssignConverted(Record(decoded.record), RepairUtf8);
  }

 private:
  TextDecoder text_;
  std::vector<char> pool_;
  std::string source_;
};

}  // namespace

std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint) {
  return std::make_unique<RecordDecoder>(hint);
}

}  // namespace marcsift::marc::json
