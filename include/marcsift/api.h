#pragma once

// Every operation of marcsift. Each takes a request and a context, and gives a result.
//
// An operation opens its store for as long as it runs, and may be called from any thread. A failure throws
// marcsift::Error, and leaves the store and all output files as they were. Later releases may add members at
// the end of a struct.
#include "marcsift/api/audit.h"
#include "marcsift/api/batches.h"
#include "marcsift/api/check.h"
#include "marcsift/api/compact.h"
#include "marcsift/api/compare.h"
#include "marcsift/api/dedupe.h"
#include "marcsift/api/describe.h"
#include "marcsift/api/diff.h"
#include "marcsift/api/edit.h"
#include "marcsift/api/export.h"
#include "marcsift/api/fix.h"
#include "marcsift/api/harvest.h"
#include "marcsift/api/health.h"
#include "marcsift/api/import.h"
#include "marcsift/api/page.h"
#include "marcsift/api/query.h"
#include "marcsift/api/reading.h"
#include "marcsift/api/recipe.h"
#include "marcsift/api/records.h"
#include "marcsift/api/report.h"
#include "marcsift/api/rows.h"
#include "marcsift/api/show.h"
#include "marcsift/api/sql.h"
#include "marcsift/api/stats.h"
#include "marcsift/api/status.h"
#include "marcsift/api/suggest_profile.h"
#include "marcsift/api/summaries.h"
#include "marcsift/api/undo.h"
#include "marcsift/api/verify.h"
#include "marcsift/api/words.h"
#include "marcsift/error.h"
