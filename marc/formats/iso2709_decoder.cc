#include "marc/formats/iso2709.h"
#include "marc/formats/iso2709_layout.h"
#include "marc/formats/record_builder.h"

namespace marcsift::marc::iso2709 {
namespace {

class RecordDecoder : public Decoder {
 public:
  explicit RecordDecoder(const EncodingHint& hint) : text_(hint) {}

  void Decode(std::string_view bytes, Decoded& decoded) override {
    RecordBuilder builder(decoded);
    FindLayout(bytes, layout_);
    for (const std::string& repair : layout_.repairs) builder.Repaired(repair);
    builder.SetLeader(layout_.leader);
    for (const auto& [tag, content] : layout_.entries) builder.AddField(tag, content);
    builder.Finish(FixedFields::kAsTheyAre);
    const bool is_utf8 = text_.DecodeValues(decoded.record, decoded.findings);
    decoded.is_verbatim = is_utf8 && layout_.repairs.empty() && layout_.leader == decoded.record.leader();
  }

 private:
  TextDecoder text_;
  Layout layout_;
};

}  // namespace

std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint) {
  return std::make_unique<RecordDecoder>(hint);
}

}  // namespace marcsift::marc::iso2709
