#include "api/explained.h"
#include "import/load.h"
#include "marc/io/platform.h"
#include "marcsift/catalog.h"

namespace marcsift {

using import::LoadOptions;

ImportSummary Import(const std::string& store, const std::vector<std::string>& files,
                     const ImportOptions& options) {
  if (files.empty()) throw Error(store + ": there are no files to load");
  if (options.match.empty() && !options.protect.empty())
    throw Error("protecting fields needs a key to match by, such as 001");
  LoadOptions load{.files = files,
                   .profile = {options.profile},
                   .threads = marc::AvailableCores(),
                   .dry_run = options.dry_run,
                   .match = options.match,
                   .protect = options.protect};
  std::vector<SetAside> set_aside;
  load.on_set_aside = [&set_aside](const import::Outcome& outcome) {
    set_aside.push_back(
        {std::string(outcome.origin.file), outcome.origin.record_no, std::string(outcome.cause)});
  };
  const import::LoadSummary summary = api::Explained(store, [&] { return import::Import(store, load); });
  return {.batch = summary.batch,
          .added = summary.fates[store::Fate::kAdded],
          .replaced = summary.fates[store::Fate::kReplaced],
          .unchanged = summary.fates[store::Fate::kUnchanged],
          .skipped = summary.fates[store::Fate::kSkipped],
          .deleted = summary.fates[store::Fate::kDeleted],
          .set_aside = std::move(set_aside),
          .notes = summary.notices};
}

}  // namespace marcsift
