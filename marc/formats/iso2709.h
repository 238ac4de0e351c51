#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "marc/formats/reader.h"
#include "marc/formats/writer.h"
#include "marc/text/text_decoder.h"

namespace marcsift::marc::iso2709 {

// In the directory: a tag, four digits of length and five of start.
inline constexpr std::size_t kEntrySize = 12;
inline constexpr std::size_t kMaxFieldLength = 9'999;
inline constexpr std::size_t kMaxRecordLength = 99'999;

bool Recognize(std::string_view start);
std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input);
std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint);

// Throws BadRecord if the record or a field is too long for the format.
void Write(const Record& record, WriteContext& context, std::string& out);

}  // namespace marcsift::marc::iso2709
