#include "validate/standard/code_lists.h"

#include "embedded/areas_txt.h"
#include "embedded/countries_txt.h"
#include "embedded/languages_txt.h"
#include "embedded/relators_txt.h"
#include "embedded/sources_txt.h"

namespace marcsift::validate {

CodeList::CodeList(std::string_view text) {
  Outline outline(text);
  while (const auto line = outline.Next(0)) lines_.emplace(line->name, *line);
}

const OutlineLine* CodeList::Find(std::string_view code) const {
  const auto found = lines_.find(code);
  return found != lines_.end() ? &found->second : nullptr;
}

const CodeList& Languages() {
  static const CodeList list(embedded::kLanguagesTxt);
  return list;
}

const CodeList& Countries() {
  static const CodeList list(embedded::kCountriesTxt);
  return list;
}

const CodeList& Areas() {
  static const CodeList list(embedded::kAreasTxt);
  return list;
}

const CodeList& Relators() {
  static const CodeList list(embedded::kRelatorsTxt);
  return list;
}

const CodeList& Sources() {
  static const CodeList list(embedded::kSourcesTxt);
  return list;
}

}  // namespace marcsift::validate
