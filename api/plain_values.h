#pragma once

#include "marc/finding.h"
#include "marcsift/api/query.h"
#include "marcsift/record.h"
#include "query/language/tree.h"

// The installed headers' forms of what several operations give.
namespace marcsift::api {

RowUnit UnitOf(const query::Question& question);
Finding FindingAsValues(const marc::Finding& finding);

}  // namespace marcsift::api
