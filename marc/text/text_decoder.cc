#include "marc/text/text_decoder.h"

#include <utility>

#include "marc/kind.h"
#include "marc/text/marc8.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc {

Encoding ParseEncoding(const std::string& name) {
  const std::string plain = ReplaceAll(ReplaceAll(ToLower(name), "-", ""), "_", "");
  if (plain == "marc8" || plain == "ansel") return Encoding::kMarc8;
  return CodePage(name).name() == "UTF-8" ? Encoding::kUtf8 : Encoding::kCodePage;
}

TextDecoder::TextDecoder(const EncodingHint& hint) {
  const std::string& name = hint.forced.empty() ? hint.declared : hint.forced;
  if (name.empty()) return;
  const Encoding encoding = ParseEncoding(name);
  (hint.forced.empty() ? declared_ : forced_) = encoding;
  if (encoding != Encoding::kCodePage) return;
  code_page_.emplace(name);
  // Files that say Latin-1 use Windows' quotes and dashes where Latin-1 has only control characters.
  if (code_page_->name() == "ISO-8859-1" || code_page_->name() == "US-ASCII") code_page_.reset();
}

std::string_view TextDecoder::DecodeText(std::string_view bytes, Findings& findings) {
  const Encoding encoding = Choose(bytes, Claim::kTextFile, findings);
  if (encoding == Encoding::kUtf8 && IsValidUtf8(bytes)) return bytes;
  // In XML a reference is the parser's to expand.
  text_ = encoding == Encoding::kMarc8 && bytes.starts_with('<') ? DecodeMarc8(bytes, References::kKeep)
                                                                 : Decode(bytes, encoding);
  return text_;
}

bool TextDecoder::DecodeValues(Record& record, Findings& findings) {
  const std::string_view bytes = record.all_text();
  // UNIMARC does not use Leader/09, and is mostly UTF-8.
  const bool says_unicode = record.leader()[9] == 'a' || IsUnimarc(record);
  if (IsPlainAscii(bytes) && (says_unicode || !Contains(bytes, "&#x"))) return says_unicode;
  const Encoding encoding =
      Choose(bytes, says_unicode ? Claim::kLeaderUnicode : Claim::kLeaderMarc8, findings);
  if (encoding == Encoding::kUtf8 && IsValidUtf8(bytes)) return says_unicode;
  decoded_.AssignConverted(record, [&](std::string_view value) { return Decode(value, encoding); });
  std::swap(record, decoded_);
  return false;
}

Encoding TextDecoder::Choose(std::string_view bytes, Claim claim, Findings& findings) {
  if (forced_) return *forced_;
  if (declared_ && declared_ != Encoding::kUtf8 && !IsValidUtf8(bytes)) return *declared_;
  EncodingGuess guess = GuessEncoding(bytes, claim);
  if (!guess.doubt.empty())
    findings.emplace_back(kEncodingMismatch, Place{.part = "/09"}, std::move(guess.doubt));
  return guess.encoding;
}

std::string TextDecoder::Decode(std::string_view bytes, Encoding encoding) {
  if (encoding == Encoding::kUtf8) return RepairUtf8(bytes);
  if (encoding == Encoding::kMarc8) return DecodeMarc8(bytes);
  if (!code_page_) code_page_.emplace("windows-1252");
  return code_page_->Decode(bytes);
}

}  // namespace marcsift::marc
