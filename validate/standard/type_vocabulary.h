#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "marc/tag.h"

namespace marcsift::validate {

// RDA's content, media or carrier types.
class TypeVocabulary {
 public:
  struct Type {
    std::string_view term;    // In English.
    std::string_view code;    // Empty if MARC has none.
    std::string_view number;  // In the RDA Registry; empty if that lacks the type.
    std::string_view fits;    // See data/types.txt.
  };
  // A bit for each of types(). One term can stand for several: "other".
  using Set = std::uint64_t;

  // `tag` is 336, 337 or 338.
  static const TypeVocabulary& Of(marc::Tag tag);
  // The field whose vocabulary a $2 code names; null if it names none of the three.
  static const TypeVocabulary* Named(std::string_view source);
  // Whether the terms are held in the language with this MARC code.
  bool HasLanguage(std::string_view code) const;

  marc::Tag tag() const { return tag_; }
  std::string_view source() const;
  const std::vector<Type>& types() const { return types_; }
  // The first of a set that is not empty.
  const Type& First(Set set) const;

  // In any language, ignoring case, accents and punctuation at the ends.
  Set ByTerm(std::string_view term) const;
  Set ByCode(std::string_view code) const { return By(&Type::code, code); }
  Set ByNumber(std::string_view number) const { return By(&Type::number, number); }

 private:
  explicit TypeVocabulary(marc::Tag tag);
  Set By(std::string_view Type::*key, std::string_view value) const;

  marc::Tag tag_;
  std::vector<Type> types_;
  std::unordered_map<std::string, Set> by_folded_term_;
  std::vector<std::string_view> languages_;
};

}  // namespace marcsift::validate
