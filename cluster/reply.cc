#include "cluster/reply.h"

#include <optional>
#include <stdexcept>

#include "base/text/strings.h"

namespace marcsift::cluster {
namespace {

// Twice the longest message that a server appends.
constexpr std::size_t kHeldBack = std::size_t{32} << 10U;

// These return nothing, or false, if the bytes end too soon.
std::optional<std::size_t> TakeSize(std::string_view& rest) {
  std::size_t size = 0;
  for (unsigned shift = 0; !rest.empty() && shift < 64; shift += 7) {
    const auto byte = static_cast<std::uint8_t>(rest.front());
    rest.remove_prefix(1);
    size |= std::size_t{byte & 0x7FU} << shift;
    if (byte < 0x80) return size;
  }
  return std::nullopt;
}

bool TakeBytes(std::string_view& rest, std::size_t width, std::string_view& bytes) {
  const std::optional<std::size_t> size = width > 0 ? width : TakeSize(rest);
  if (!size || *size > rest.size()) return false;
  bytes = rest.substr(0, *size);
  rest.remove_prefix(*size);
  return true;
}

bool TakeSingle(std::string_view& rest, const ColumnType& type, Value& value) {
  if (type.is_nullable && !TakeBytes(rest, 1, value.text)) return false;
  value.is_null = type.is_nullable && value.text.front() != 0;
  value.is_number = type.is_number;
  value.text = {};
  value.number = 0;
  if (value.is_null) return true;
  if (!TakeBytes(rest, type.width, value.text)) return false;
  std::uint64_t number = 0;
  for (std::size_t i = 0; type.is_number && i < type.width; ++i)
    number |= std::uint64_t{static_cast<std::uint8_t>(value.text[i])} << (8 * i);
  value.number = static_cast<std::int64_t>(number);
  return true;
}

bool TakeValue(std::string_view& rest, const ColumnType& type, Value& value) {
  if (!type.is_array) return TakeSingle(rest, type, value);
  const std::optional<std::size_t> size = TakeSize(rest);
  if (!size || *size > rest.size()) return false;
  value.is_array = true;
  value.items.resize(*size);
  for (Value& item : value.items) {
    if (!TakeSingle(rest, type, item)) return false;
  }
  return true;
}

}  // namespace

ColumnType ParseType(std::string_view name) {
  std::string_view rest = TrimEnd(name, ")");
  ColumnType type{.is_array = ConsumePrefix(rest, "Array(")};
  ConsumePrefix(rest, "LowCardinality(");
  type.is_nullable = ConsumePrefix(rest, "Nullable(");
  if (rest == "String") return type;
  type.is_number = !ConsumePrefix(rest, "FixedString(");
  if (type.is_number && !ConsumePrefix(rest, "UInt") && !ConsumePrefix(rest, "Int"))
    ConsumePrefix(rest, "Enum");
  const auto size = static_cast<std::size_t>(ParseDigits(rest.substr(0, rest.find('('))).value_or(0));
  type.width = type.is_number ? size / 8 : size;
  if (type.width == 0 || (type.is_number && type.width > sizeof(std::int64_t)))
    throw std::invalid_argument("a column has the type " + std::string(name));
  return type;
}

void ReplyReader::Add(std::string_view bytes) {
  bytes_ += bytes;
  if (bytes_.size() < next_try_ + 2 * kHeldBack) return;
  wants_more_ ? Read(bytes_.size() - kHeldBack) : void(bytes_.erase(0, bytes_.size() - kHeldBack));
  // A huge row is not read again for each piece of it.
  next_try_ = 2 * bytes_.size();
}

bool ReplyReader::Finish() {
  Read(bytes_.size());
  return !wants_more_ || (bytes_.empty() && !types_.empty());
}

bool ReplyReader::ReadHeader(std::string_view& rest) {
  const std::size_t count = TakeSize(rest).value_or(0);
  std::vector<ColumnType> types;
  for (std::size_t i = 0; i < 2 * count; ++i) {
    std::string_view text;
    if (!TakeBytes(rest, 0, text)) return false;
    if (i >= count) types.push_back(ParseType(text));
  }
  types_ = std::move(types);
  row_.resize(count);
  return count > 0;
}

void ReplyReader::Read(std::size_t size) {
  std::string_view rest(bytes_.data(), size);
  if (types_.empty() && !ReadHeader(rest)) return;
  std::size_t read = size - rest.size();
  while (wants_more_ && !rest.empty()) {
    std::size_t column = 0;
    while (column < types_.size() && TakeValue(rest, types_[column], row_[column])) ++column;
    if (column < types_.size()) break;
    read = size - rest.size();
    wants_more_ = visit_(row_);
  }
  bytes_.erase(0, read);
}

}  // namespace marcsift::cluster
