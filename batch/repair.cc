#include "batch/repair.h"

#include <filesystem>
#include <optional>

#include "base/error.h"
#include "base/io/platform.h"
#include "batch/checker.h"
#include "batch/transaction.h"

namespace marcsift::batch {
namespace {

namespace fs = std::filesystem;

void RequireFreeName(const std::string& path, const std::string& output) {
  if (std::error_code error; fs::exists(fs::symlink_status(output, error)))
    throw Error(ErrorKind::kOutput, {output}, "this file exists already, and a repair overwrites nothing",
                {"choose another name"});
  // SQLite would take a file of such a name for the store's journal, and remove it.
  for (const char* suffix : {"-wal", "-shm", "-journal"}) {
    if (RealPath(output) == RealPath(path) + suffix || fs::exists(output + suffix))
      throw Error(ErrorKind::kOutput, {output}, "this name clashes with that of a journal",
                  {"choose another name"});
  }
}

}  // namespace

store::Rebuilt Repair(const std::string& path, const std::string& output) {
  if (!store::IsOrWasStore(path)) {
    store::Store::OpenToRead(path);  // This throws the exact reason.
    throw Error(ErrorKind::kStore, {path}, std::string(store::kNotAStore));
  }
  RequireFreeName(path, output);
  const Transaction transaction = Transaction::Create(output);
  store::Store& target = transaction.target();
  std::optional<Checks> checks;
  std::optional<Checker> checker;
  std::string profile_problem;
  store::Rebuilt rebuilt = store::Rebuild(path, target, [&](const marc::Decoded& decoded) {
    if (!checker) {
      try {
        checks.emplace(ChooseProfile(&target, {}));
      } catch (const Error& problem) {
        profile_problem = problem.what();
        RememberProfile(target, checks.emplace(ChooseProfile(nullptr, {})));
      }
      checker.emplace(checks.value());
    }
    return checker->Judge(decoded);
  });
  if (!profile_problem.empty())
    rebuilt.lost.push_back({"the profile, in whose place the store has the default one: " + profile_problem});
  transaction.Commit();
  return rebuilt;
}

}  // namespace marcsift::batch
