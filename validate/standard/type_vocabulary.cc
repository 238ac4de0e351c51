#include "validate/standard/type_vocabulary.h"

#include <algorithm>
#include <array>
#include <bit>

#include "embedded/types_txt.h"
#include "marc/text/unicode.h"
#include "validate/standard/outline.h"

namespace marcsift::validate {
namespace {

struct SourceCodes {
  marc::Tag tag;
  std::string_view marc_list;
  std::string_view registry;
};
constexpr SourceCodes kSources[] = {
    {"336", "rdacontent", "rdaco"}, {"337", "rdamedia", "rdamt"}, {"338", "rdacarrier", "rdact"}};

std::size_t IndexOf(marc::Tag tag) { return static_cast<std::size_t>(tag.number() - 336); }
std::string Key(std::string_view term) { return marc::Fold(marc::TrimPunctuation(term)); }

}  // namespace

TypeVocabulary::TypeVocabulary(marc::Tag tag) : tag_(tag) {
  Outline outline = Outline::From(embedded::kTypesTxt, tag.text());
  for (auto head = outline.Next(0); head && head->name == tag.text(); head = outline.Next(0)) {
    const Set bit = Set{1} << types_.size();
    types_.push_back({head->label, head->Attribute("code").value_or(""), head->Attribute("rda").value_or(""),
                      head->Attribute("fits").value_or("")});
    by_folded_term_[Key(head->label)] |= bit;
    while (const auto translation = outline.Next(1)) {
      by_folded_term_[Key(translation->label)] |= bit;
      if (!HasLanguage(translation->name)) languages_.push_back(translation->name);
    }
  }
}

const TypeVocabulary& TypeVocabulary::Of(marc::Tag tag) {
  static const std::array vocabularies = {TypeVocabulary("336"), TypeVocabulary("337"),
                                          TypeVocabulary("338")};
  return vocabularies.at(IndexOf(tag));
}

const TypeVocabulary* TypeVocabulary::Named(std::string_view source) {
  for (const SourceCodes& codes : kSources) {
    if (source == codes.marc_list || source == codes.registry) return &Of(codes.tag);
  }
  return nullptr;
}

bool TypeVocabulary::HasLanguage(std::string_view code) const {
  return code == "eng" || std::ranges::count(languages_, code) > 0;
}

std::string_view TypeVocabulary::source() const { return kSources[IndexOf(tag_)].marc_list; }

const TypeVocabulary::Type& TypeVocabulary::First(Set set) const {
  return types_.at(static_cast<std::size_t>(std::countr_zero(set)));
}

TypeVocabulary::Set TypeVocabulary::ByTerm(std::string_view term) const {
  if (const Set exact = By(&Type::term, term)) return exact;
  const auto found = by_folded_term_.find(Key(term));
  return found != by_folded_term_.end() ? found->second : 0;
}

TypeVocabulary::Set TypeVocabulary::By(std::string_view Type::*key, std::string_view value) const {
  const auto found = std::ranges::find(types_, value, key);
  return found != types_.end() && !value.empty() ? Set{1} << (found - types_.begin()) : 0;
}

}  // namespace marcsift::validate
