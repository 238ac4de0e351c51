#pragma once

#include <string_view>

#include "marc/formats/xml_handler.h"

namespace marcsift::marc::xml {

// Reads one element in the plain XML that nearly all records are written in, several times faster than Expat:
// tags, attributes, text and the standard references. Returns false at anything else, sound or not, and
// `handler` is then of no further use. `text` is valid UTF-8.
bool ScanPlainXml(std::string_view text, Handler& handler);

}  // namespace marcsift::marc::xml
