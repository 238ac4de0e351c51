#include "api/plain_values.h"

#include <algorithm>

namespace marcsift::api {

RowUnit UnitOf(const query::Question& question) {
  if (!question.count_by.empty() || std::ranges::any_of(question.show, &query::Column::each))
    return RowUnit::kOther;
  return question.row_tags ? RowUnit::kField : RowUnit::kRecord;
}

Finding FindingAsValues(const marc::Finding& finding) {
  return {finding.rule,
          static_cast<Severity>(finding.severity),
          std::string(finding.place.tag.text()),
          static_cast<std::int64_t>(finding.place.field_no),
          static_cast<std::int64_t>(finding.place.subfield_no),
          finding.message};
}

}  // namespace marcsift::api
