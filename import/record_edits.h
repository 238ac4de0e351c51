#pragma once

#include <span>
#include <vector>

#include "marc/formats/reader.h"
#include "marc/tag_set.h"

// Changes to whole fields. The reader's findings follow their fields, and a changed
// record is no longer verbatim.
namespace marcsift::import {

// Added fields go after the last one whose tag is not higher. Returns whether anything changed.
bool EditFields(marc::Decoded& decoded, const marc::TagSet& drop, std::span<const marc::Field> add);

// Apart from the lengths and the encoding.
bool IsSameLeader(std::string_view a, std::string_view b);
// The same leader, and the same fields in NFC.
bool IsSameRecord(const marc::Record& a, const marc::Record& b);

// `stored` with each field of `incoming` that it has no identical copy of, but never a second one of a tag
// that does not repeat.
marc::Decoded Merged(const marc::Decoded& stored, const marc::Record& incoming);

// `incoming` with the stored fields that `is_protected` marks. Where a tag does not repeat, the stored one
// wins. Gives `stored` itself if nothing else differs.
marc::Decoded WithProtected(const marc::Decoded& incoming, const marc::Decoded& stored,
                            const std::vector<bool>& is_protected);

}  // namespace marcsift::import
