#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "marc/finding.h"
#include "marc/record.h"

// The shapes of values that a list of codes cannot express. The data files name them with form=.
namespace marcsift::validate {

struct Fault {
  marc::Rule rule;
  std::string what;  // Ends a sentence that starts with the place and the value.
};
using Verdict = std::optional<Fault>;

// `field` is the field that the value is in.
using FormCheck = Verdict(std::string_view value, const marc::Field& field);

struct Form {
  std::string_view name;
  std::string_view description;
  FormCheck* check;
};

// Null for an unknown name.
const Form* FindForm(std::string_view name);

// codes.cc
FormCheck CheckLanguage, CheckFixedLanguage, CheckCountry, CheckFixedCountry, CheckArea, CheckRelator;
// `lists` are names from data/sources.txt, separated by spaces.
Verdict CheckSource(std::string_view value, std::string_view lists);

// dates.cc
FormCheck CheckTimestamp, CheckYymmdd, CheckReportDate, CheckYyyymm, CheckYear;

// numbers.cc
FormCheck CheckIsbn, CheckIssn, CheckLccn, CheckStandardNumber, CheckSystemNumber, CheckUrl;

}  // namespace marcsift::validate
