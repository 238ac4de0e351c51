#pragma once

#include <string>
#include <vector>

#include "marc/tag_set.h"
#include "query/language/tree.h"

namespace marcsift::query {

// A question that was checked against the standard, with what it takes to answer it.
struct ResolvedQuestion {
  Question question;
  // Worth saying on standard error, though the question runs.
  std::vector<std::string> notes;
  // The fields whose rows it reads.
  marc::TagSet tags;
  bool reads_findings = false;
  // The first test that looks beyond one record: sharing, a link or a batch.
  std::optional<Span> beyond_record;
  bool compares_records = false;
};

// Parses and checks. `house_rules` are rule names beyond the built-in ones. Throws Mistake.
ResolvedQuestion Resolve(std::string_view question, const std::vector<std::string>& house_rules = {});

// Where an identifier stands: a subfield $a, or for code 0 a control field, and the SQL function that
// normalizes it.
struct IdentifierPlace {
  marc::Identifier identifier;
  marc::Tag tag;
  marc::SubfieldCode code;
  std::string_view function;
};
inline constexpr IdentifierPlace kIdentifierPlaces[] = {{marc::Identifier::kIsbn, "020", 'a', "isbn"},
                                                        {marc::Identifier::kIssn, "022", 'a', "issn"},
                                                        {marc::Identifier::kLccn, "010", 'a', "lccn"},
                                                        {marc::Identifier::kOclc, "001", 0, "oclc_in_001"},
                                                        {marc::Identifier::kOclc, "035", 'a', "oclc_in_035"}};

}  // namespace marcsift::query
