#include "validate/forms/forms.h"

#include <algorithm>

namespace marcsift::validate {
namespace {

using marc::Field;

constexpr Form kForms[] = {
    {"language", "a code from the MARC list of languages", CheckLanguage},
    {"fixed-language", "a code from the MARC list of languages, blanks or |||", CheckFixedLanguage},
    {"country", "a code from the MARC list of countries", CheckCountry},
    {"fixed-country", "a code from the MARC list of countries, padded with a blank, or |||",
     CheckFixedCountry},
    {"area", "a code from the MARC list of geographic areas, padded with hyphens to 7 characters", CheckArea},
    {"relator", "a code from the MARC list of relators, or a URI", CheckRelator},
    {"timestamp", "a date and time as yyyymmddhhmmss.f", CheckTimestamp},
    {"yymmdd", "a date as yymmdd", CheckYymmdd},
    {"report-date", "a date as yymmdd, with zeros for what is unknown", CheckReportDate},
    {"yyyymm", "a date as yyyymm, with hyphens for what is unknown", CheckYyyymm},
    {"year", "four digits, with u for each unknown one; or blanks, or ||||", CheckYear},
    {"isbn", "an ISBN of 10 or 13 characters", CheckIsbn},
    {"issn", "an ISSN, as in 0378-5955", CheckIssn},
    {"lccn", "an LCCN: a prefix, if any, and 8 or 10 digits", CheckLccn},
    {"standard-number", "a number of the type that the first indicator names", CheckStandardNumber},
    {"system-number", "an organization's code in parentheses, then its number", CheckSystemNumber},
    {"url", "a URI", CheckUrl},
    {"authentication-code", "a MARC authentication action code",
     [](std::string_view value, const Field&) { return CheckSource(value, "authentication"); }},
    {"bibliography-source", "a national bibliography source code",
     [](std::string_view value, const Field&) { return CheckSource(value, "national-bibliography"); }},
    {"classification-source", "a classification scheme source code",
     [](std::string_view value, const Field&) { return CheckSource(value, "classification"); }},
    {"description-source", "a description convention source code",
     [](std::string_view value, const Field&) { return CheckSource(value, "descriptive-conventions"); }},
    {"identifier-source", "a standard identifier source code",
     [](std::string_view value, const Field&) { return CheckSource(value, "standard-identifier"); }},
    {"language-source", "a language code source code",
     [](std::string_view value, const Field&) { return CheckSource(value, "language"); }},
    {"subject-source", "a subject, genre/form or name source code", [](std::string_view value, const Field&) {
       return CheckSource(value, "subject genre-form name-title");
     }}};

}  // namespace

const Form* FindForm(std::string_view name) {
  const auto* found = std::ranges::find(kForms, name, &Form::name);
  return found != std::end(kForms) ? found : nullptr;
}

}  // namespace marcsift::validate
