#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "marc/formats/reader.h"
#include "marc/formats/writer.h"
#include "marc/text/text_decoder.h"

// MarcEdit's and MARCMaker's text form: =245  10$aTitle
namespace marcsift::marc::mrk {

bool Recognize(std::string_view start);
std::unique_ptr<Splitter> MakeSplitter(InputBuffer& input);
std::unique_ptr<Decoder> MakeDecoder(const EncodingHint& hint);
void Write(const Record& record, WriteContext& context, std::string& out);

}  // namespace marcsift::marc::mrk
