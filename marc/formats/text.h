#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "marc/formats/reader.h"
#include "marc/formats/writer.h"
#include "marc/text/text_decoder.h"

// Fields as people write them: 245 10 $a Title, or 336 ##$atext. On input also yaz-marcdump's lines.
namespace marcsift::marc::text {

bool Recognize(std::string_view start);
std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input);
std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint);
void Write(const Record& record, WriteContext& context, std::string& out);

// One field for people to read, with its values exactly as they are: 650 #0 $a Lighthouses.
std::string Display(const Field& field);

// The one field that `line` gives, in a record of its own. Throws BadRecord if it is not a sound field.
Record ParseField(std::string_view line);

}  // namespace marcsift::marc::text
