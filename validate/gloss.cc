#include "validate/gloss.h"

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "marc/linkage.h"
#include "validate/lookup.h"
#include "validate/profile_content.h"

namespace marcsift::validate {
namespace {

std::string MeaningOfCode(const ValueSpec& spec, std::string_view value) {
  if (const Code* code = spec.FindCode(value)) return code->label;
  std::vector<std::string> meanings;
  for (; spec.code_width > 0 && !value.empty(); value = Slice(value, spec.code_width)) {
    const Code* code = spec.FindCode(value.substr(0, spec.code_width));
    // Blanks after a code only fill the row.
    if (code != nullptr && (meanings.empty() || code->value != " ") &&
        std::ranges::count(meanings, code->label) == 0)
      meanings.push_back(code->label);
  }
  return Join(meanings, "; ");
}

std::vector<CodeGloss> GlossPositions(const FieldSpec& spec, const marc::Record& record,
                                      std::string_view value) {
  std::vector<const Position*> positions;
  const auto add = [&positions](const ValueSpec& more) {
    for (const Position& position : more.positions) positions.push_back(&position);
  };
  add(spec.value);
  for (const Layout& layout : spec.layouts) {
    if (layout.name.empty() || layout.name == LayoutName(record, spec.tag, value)) add(layout.value);
  }
  std::ranges::stable_sort(positions, {}, &Position::first);
  std::vector<CodeGloss> glosses;
  for (const Position* position : positions) {
    const std::optional<std::string_view> text = CharacterRange(value, position->first, position->last);
    if (!text) continue;
    const bool is_language = spec.tag == "008" && position->label == "Language";
    glosses.push_back(
        {'/' + PositionName(position->first, position->last), position->label, std::string(*text),
         is_language ? std::string(LanguageName(*text)) : MeaningOfCode(position->value, *text)});
  }
  return glosses;
}

}  // namespace

FieldGloss GlossOf(const Profile& profile, const marc::Record& record, const marc::Field& field) {
  const FieldSpec* spec = profile.content().formats.Of(marc::KindOf(record)).Find(marc::RegularTag(field));
  FieldGloss gloss{.subfields = std::vector<std::string>(field.subfields.size())};
  if (spec == nullptr) return gloss;
  gloss.label = spec->label;
  if (field.is_control) gloss.codes = GlossPositions(*spec, record, field.value);
  for (std::size_t i = 0; i < spec->indicators.size() && !field.is_control; ++i) {
    const std::string value(1, i == 0 ? field.ind1 : field.ind2);
    if (const std::optional<IndicatorSpec>& indicator = spec->indicators[i])
      gloss.codes.push_back(
          {i == 0 ? "ind1" : "ind2", indicator->label, value, MeaningOfCode(indicator->value, value)});
  }
  for (std::size_t i = 0; i < field.subfields.size(); ++i) {
    if (const SubfieldSpec* subfield = spec->FindSubfield(field.subfields[i].code))
      gloss.subfields[i] = subfield->label;
  }
  return gloss;
}

}  // namespace marcsift::validate
