#include "cluster/block.h"

#include <fmt/format.h>

#include <array>

#include "base/text/strings.h"
#include "cluster/reply.h"

namespace marcsift::cluster {
namespace {

void AppendSize(std::string& bytes, std::size_t size) {
  for (; size >= 0x80; size >>= 7U) bytes += static_cast<char>(size | 0x80U);
  bytes += static_cast<char>(size);
}

void AppendSized(std::string& bytes, std::string_view text) {
  AppendSize(bytes, text.size());
  bytes += text;
}

void AppendLittleEndian(std::string& bytes, std::uint64_t number, std::size_t width) {
  std::array<char, sizeof number> digits{};
  for (std::size_t i = 0; i < digits.size(); ++i) digits[i] = static_cast<char>(number >> (8 * i));
  bytes.append(digits.data(), width);
}

}  // namespace

Block::Block(std::span<const Column> columns) : columns_(columns) {
  data_.reserve(columns.size());
  for (const Column& column : columns) data_.push_back({ParseType(column.type).width});
}

void Block::Put(Data& column, std::int64_t number) {
  AppendLittleEndian(column.values, static_cast<std::uint64_t>(number), column.width);
}

void Block::Put(Data& column, std::string_view text) {
  if (column.width == 0) return AppendSized(column.values, text);
  column.values.append(text).append(column.width - text.size(), '\0');
}

void Block::Put(Data& column, const std::optional<std::string>& text) {
  column.head += static_cast<char>(!text);
  Put(column, text ? std::string_view(*text) : std::string_view());
}

void Block::Put(Data& column, const std::vector<std::string_view>& texts) {
  column.items += texts.size();
  AppendLittleEndian(column.head, column.items, sizeof column.items);
  for (const std::string_view text : texts) Put(column, text);
}

std::string Block::Structure() const {
  std::vector<std::string> parts;
  parts.reserve(columns_.size());
  for (const Column& column : columns_) parts.push_back(fmt::format("{} {}", column.name, column.type));
  return Join(parts, ", ");
}

std::string Block::Bytes() const {
  constexpr std::size_t kRoomForNames = 1024;
  std::size_t size = kRoomForNames;
  for (const Data& column : data_) size += column.head.size() + column.values.size();
  std::string bytes;
  bytes.reserve(size);
  AppendSize(bytes, columns_.size());
  AppendSize(bytes, static_cast<std::size_t>(rows_));
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    AppendSized(bytes, columns_[i].name);
    AppendSized(bytes, columns_[i].type);
    bytes.append(data_[i].head).append(data_[i].values);
  }
  return bytes;
}

}  // namespace marcsift::cluster
