#include <fmt/core.h>

#include <algorithm>

#include "marc/formats/iso2709.h"
#include "marc/formats/record_builder.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc::iso2709 {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kFiller = " \t\r\n\f\0\x1A\x1D\x1E"sv;
constexpr std::size_t kLeaderAndEntry = kLeaderSize + kEntrySize;

// A leader and a first directory entry. Strict enough never to match inside a directory or inside text.
bool StartsRecord(std::string_view bytes) {
  return bytes.size() >= kLeaderAndEntry && IsLetter(bytes[6]) && !IsDigit(bytes[5]) &&
         (IsDigits(bytes.substr(0, 5)) || bytes.starts_with("     ")) && IsDigits(bytes.substr(12, 5)) &&
         IsDigits(bytes.substr(kLeaderSize + Tag::kSize, kEntrySize - Tag::kSize));
}

class RecordSplitter : public Splitter {
 public:
  using Splitter::Splitter;

  std::optional<Piece> Next() override {
    SkipFiller();
    if (input().Peek().empty()) return std::nullopt;
    const auto declared = static_cast<std::size_t>(ParseDigits(input().At(0, 5)).value_or(0));
    const std::size_t terminator = input().Peek(declared).find(kRecordTerminator);
    if (declared > 0 && terminator == declared - 1) return Take(declared);
    // A record terminator in the middle of a value ends nothing.
    if (declared > kLeaderSize && terminator < declared && input().At(declared - 2, 2) == "\x1E\x1D" &&
        !HoldsAnotherRecord(declared)) {
      return Take(declared);
    }
    return TakeDamaged();
  }

 private:
  void SkipFiller() {
    while (true) {
      const std::string_view next = input().Peek(kLeaderAndEntry);
      const bool is_mark = next.starts_with(kByteOrderMark);
      if (!is_mark && (next.empty() || !IsOneOf(next.front(), kFiller) || StartsRecord(next))) return;
      CountStray(input().Consume(is_mark ? kByteOrderMark.size() : 1));
    }
  }

  bool HoldsAnotherRecord(std::size_t size) {
    for (std::size_t i = 1; i < size; ++i) {
      if (StartsRecord(input().At(i, kLeaderAndEntry))) return true;
    }
    return false;
  }

  // With no length to trust, a piece ends at a record terminator or where another record starts.
  Piece TakeDamaged() {
    std::size_t size = 1;
    while (true) {
      const std::string_view rest = input().At(size - 1, 1 + kLeaderAndEntry);
      if (rest.size() <= 1 || rest.front() == kRecordTerminator || StartsRecord(rest.substr(1))) break;
      ++size;
    }
    const std::string_view bytes = input().At(0, size);
    if (Contains(bytes, {&kFieldTerminator, 1}) || StartsRecord(bytes)) return Take(size);
    const bool is_start_of_record = size >= 5 && IsDigits(bytes.substr(0, 5)) && input().At(size, 1).empty();
    return Take(size, PieceKind::kUnreadable,
                is_start_of_record ? "the file ends in the middle of it"
                                   : fmt::format("{} is not a record", Quoted(bytes)));
  }
};

}  // namespace

bool Recognize(std::string_view start) {
  const std::size_t directory_end = start.find(kFieldTerminator);
  const std::string_view head = TrimStart(start.substr(0, directory_end), kFiller);
  if (StartsRecord(head)) return !IsOneOf(head[kLeaderSize], "\r\n");
  if (directory_end == std::string_view::npos) return false;
  const std::size_t digits = kEntrySize - Tag::kSize;
  if (head.size() >= kEntrySize && IsDigits(head.substr(head.size() - digits))) return true;
  if (head.size() == kLeaderSize && IsDigits(head.substr(0, 5))) return true;
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (StartsRecord(start.substr(i)) && i < start.rfind(kFieldTerminator)) return true;
  }
  return false;
}

std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input) { return std::make_unique<RecordSplitter>(input); }

}  // namespace marcsift::marc::iso2709
