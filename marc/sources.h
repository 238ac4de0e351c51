#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marc/record.h"

// The vocabulary that a field says its term is from.
namespace marcsift::marc {

// A $2 in lower case, without surrounding spaces, closing punctuation or a language suffix.
std::string NormalizeSource(std::string_view code);

// A $0 or $1 under one of the vocabularies of content, media and carrier types.
struct TypeUri {
  std::string_view source;  // The $2 code of that vocabulary.
  std::string_view id;      // What follows the vocabulary's address.
};
std::optional<TypeUri> ParseTypeUri(std::string_view value);

// The field's different sources, by $2, by thesaurus indicator in 6XX, or by URI in 336-338. Replaces the
// content of `sources`.
void FindSources(const Field& field, std::vector<std::string>& sources);

}  // namespace marcsift::marc
