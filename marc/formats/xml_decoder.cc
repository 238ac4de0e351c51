// Expat sees one record element at a time and never the document type, so no entity is ever expanded or
// fetched.
#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <utility>

#include "marc/error.h"
#include "marc/formats/record_builder.h"
#include "marc/formats/xml.h"
#include "marc/limits.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::xml {
namespace {

// XML cannot hold control characters, so they pass through Expat as Unicode's 32 noncharacters.
constexpr char32_t kFirstStandIn = 0xFDD0;

bool IsForbidden(std::int64_t c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; }

// Mends what has one reading: control characters, raw or as references, and an ampersand that starts nothing.
std::string Mended(std::string_view text) {
  std::string mended;
  while (!text.empty()) {
    const std::string_view reference =
        text.substr(0, std::min<std::size_t>(text.substr(0, 34).find(';') + 1, 34));
    char32_t character = ConsumeCharacter(text);
    if (character == '&') {
      std::string_view name = TrimEnd(Slice(reference, 1), ";");
      const bool is_numeric = ConsumePrefix(name, "#");
      const int base = is_numeric && ConsumePrefix(name, "x") ? 16 : 10;
      const std::optional<std::int64_t> number = is_numeric ? ParseDigits(name, base) : std::nullopt;
      if (number && (IsForbidden(*number) || *number == 0xFFFE || *number == 0xFFFF)) {
        text.remove_prefix(reference.size() - 1);
        character = static_cast<char32_t>(*number);
      } else if (!number && (name.empty() || !std::ranges::all_of(name, IsAlphanumeric))) {
        mended += "&amp;";
        continue;
      }
    }
    if (character == 0xFFFE || character == 0xFFFF) character = kReplacementCharacter;
    AppendCharacter(mended, IsForbidden(character) ? kFirstStandIn + character : character);
  }
  return mended;
}

std::string WithoutStandIns(std::string_view text) {
  std::string restored;
  while (!text.empty()) {
    const char32_t character = ConsumeCharacter(text);
    AppendCharacter(restored, character - kFirstStandIn < ' ' ? character - kFirstStandIn : character);
  }
  return restored;
}

std::string_view Attribute(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (LocalName(attributes[0]) == name) return attributes[1];
  }
  return {};
}

// Turns the events of one parse into a record.
class Handler {
 public:
  Handler(Decoded& decoded, bool has_stand_ins) : builder_(decoded), has_stand_ins_(has_stand_ins) {}

  void Start(std::string_view name, const char** attributes) {
    if (++depth_ > kMaxMarkupDepth) throw BadRecord("its elements nest too deep");
    if (depth_ == 2 && name.starts_with("record")) is_sru_wrapper_ = true;
    if (depth_ == 1 || is_sru_wrapper_) return text_.clear();
    RefuseLooseText();
    if (depth_ == 2 && name == "datafield") {
      builder_.AddDataField(Attribute(attributes, "tag"), Attribute(attributes, "ind1"),
                            Attribute(attributes, "ind2"));
      in_data_field_ = true;
    } else if (depth_ == 2 && (name == "controlfield" || name == "leader")) {
      label_ = Attribute(attributes, "tag");
    } else if (depth_ == 3 && in_data_field_ && name == "subfield") {
      label_ = Attribute(attributes, "code");
    } else {
      throw BadRecord(fmt::format("it has an element <{}> where MARCXML has none", Printable(name)));
    }
  }

  void End(std::string_view name) {
    --depth_;
    if (is_sru_wrapper_) {
      if (name == "recordData") packed_record_ = text_;
      return;
    }
    if (has_stand_ins_) text_ = WithoutStandIns(text_);
    if (name == "subfield") {
      builder_.AddSubfield(label_, text_);
    } else if (name == "controlfield") {
      builder_.AddControlField(label_, text_);
    } else if (name == "leader") {
      builder_.SetLeader(text_.size() > kLeaderSize ? Trim(text_) : text_);
    } else {
      RefuseLooseText();
      in_data_field_ = false;
    }
    text_.clear();
  }

  void Text(std::string_view text) { text_ += text; }

  RecordBuilder& builder() { return builder_; }
  const std::string& packed_record() const { return packed_record_; }

 private:
  void RefuseLooseText() {
    const std::string_view text = Trim(text_);
    if (in_data_field_ && depth_ == 1) {
      builder_.AddLooseText(text);
    } else if (!text.empty()) {
      throw BadRecord(fmt::format("the text {} stands in no field or subfield", Quoted(text)));
    }
    text_.clear();
  }

  RecordBuilder builder_;
  bool has_stand_ins_;
  int depth_ = 0;
  bool in_data_field_ = false;
  bool is_sru_wrapper_ = false;
  std::string label_;  // The tag or code of the open element.
  std::string text_;
  std::string packed_record_;
};

class RecordDecoder : public Decoder {
 public:
  explicit RecordDecoder(const EncodingHint& hint)
      : text_(hint), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {}

  void Decode(std::string_view bytes, Decoded& decoded) override {
    Findings encoding_findings;
    const std::string packed = DecodeElement(text_.DecodeText(bytes, encoding_findings), decoded);
    if (!packed.empty() && (Contains(packed, "<!DOCTYPE") || !DecodeElement(Trim(packed), decoded).empty())) {
      throw BadRecord("the reply holds no plain MARC record here");
    }
    decoded.findings.insert(decoded.findings.end(), encoding_findings.begin(), encoding_findings.end());
  }

 private:
  // Returns the record that an SRU wrapper holds as a string, if `text` is such a wrapper.
  std::string DecodeElement(std::string_view text, Decoded& decoded) {
    handler_.emplace(decoded, false);
    if (!Parse(text)) {
      const std::string cause = XML_ErrorString(XML_GetErrorCode(parser_.get()));
      const auto position =
          static_cast<std::size_t>(std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0));
      handler_.emplace(decoded, true);
      if (!Parse(Mended(text))) {
        throw BadRecord(!text.ends_with("record>") ? "it is cut short: there is no </record>"
                                                   : fmt::format("its XML is broken ({}) at {}", cause,
                                                                 Quoted(Slice(text, position))));
      }
      handler_->builder().Repaired("the XML has a bare & or a control character, which was read as text");
    }
    if (handler_->packed_record().empty()) handler_->builder().Finish(FixedFields::kRestoreBlanks);
    return handler_->packed_record();
  }

  bool Parse(std::string_view text) {
    XML_ParserReset(parser_.get(), "UTF-8");
    XML_SetHashSalt(parser_.get(), 1);  // Expat would ask the system for a new one at every record.
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          Dispatch(self, [&](Handler& handler) { handler.Start(LocalName(name), attributes); });
        },
        [](void* self, const char* name) {
          Dispatch(self, [&](Handler& handler) { handler.End(LocalName(name)); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* characters, int size) {
      Dispatch(self, [&](Handler& handler) { handler.Text({characters, static_cast<std::size_t>(size)}); });
    });
    const bool parsed =
        XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), 1) == XML_STATUS_OK;
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return parsed;
  }

  // Exceptions must not unwind through Expat's C frames.
  template <typename Event>
  static void Dispatch(void* self, Event event) {
    auto& decoder = *static_cast<RecordDecoder*>(self);
    if (decoder.failure_) return;
    try {
      event(*decoder.handler_);
    } catch (...) {
      decoder.failure_ = std::current_exception();
      XML_StopParser(decoder.parser_.get(), XML_FALSE);
    }
  }

  TextDecoder text_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::optional<Handler> handler_;
  std::exception_ptr failure_;
};

}  // namespace

std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint) {
  return std::make_unique<RecordDecoder>(hint);
}

}  // namespace marcsift::marc::xml
