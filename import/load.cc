#include "import/load.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/error.h"
#include "base/io/file_source.h"
#include "base/ordered_pool.h"
#include "base/vocabulary.h"
#include "import/loader.h"

namespace marcsift::import {
namespace {

namespace fs = std::filesystem;
using batch::Transaction;

// The one writer cannot keep up with more, and each holds a block in memory. Writing every tag is half of
// all the work.
unsigned MostWorkers(const Needs& needs) {
  if (needs.tags.IsEvery()) return 3;
  return needs.texts ? 4 : 6;
}

void RefuseIfLoaded(const store::Store& store, const LoadOptions& options, const ReadLog& log) {
  if (options.again) return;
  for (const ReadLog::File& file : log.files) {
    if (const std::optional<store::Batch> batch = store::BatchThatLoaded(store, DigestFor(options, file))) {
      throw Error(ErrorKind::kStore, {file.name}, "this file was already loaded, in " + batch->Label(),
                  {"to load it once more, add " + NameOfSetting("again")});
    }
  }
}

// Finds what would stop the load before the store is opened for writing, so that a
// refusal leaves it untouched.
void CheckInputs(const store::Store& store, const LoadOptions& options) {
  LoadOptions rereadable = options;
  std::erase_if(rereadable.files, [](const std::string& file) {
    return file == kStandardStream || !(fs::is_regular_file(file) || fs::is_directory(file));
  });
  RefuseIfLoaded(store, options, ReadBlocks(rereadable, [](const Block&) {}));
}

// Reads, prepares and writes the batch, and commits it unless this is a dry run.
LoadSummary Run(const LoadPlan& plan, const batch::Transaction& transaction) {
  const LoadOptions& options = plan.options;
  Loader loader(plan, transaction);
  std::atomic<std::uint64_t> bytes_read = 0;
  std::vector<std::unique_ptr<Preparer>> preparers(std::clamp(options.threads, 1U, MostWorkers(plan.needs)));
  for (std::unique_ptr<Preparer>& preparer : preparers) preparer = std::make_unique<Preparer>(plan);
  OrderedPool<Block, PreparedBlock> pool(
      preparers.size(),
      [&](Block block, std::size_t worker) { return preparers[worker]->Prepare(std::move(block)); },
      [&](PreparedBlock prepared) {
        loader.Write(std::move(prepared));
        if (options.on_progress) options.on_progress(loader.records_done(), bytes_read);
        return true;
      });
  const ReadLog log = ReadBlocks(
      options,
      [&](Block block) {
        pool.Submit(std::move(block));
        transaction.target().SaveAhead();
      },
      &bytes_read);
  pool.Finish();
  RefuseIfLoaded(transaction.base(), options, log);
  return loader.Commit(log);
}

void CheckOptions(const LoadOptions& options) {
  for (const std::string& key : options.match) static_cast<void>(MatchKey(key));
  if (!options.encoding.empty()) marc::ParseEncoding(options.encoding);
  marc::InputSize(options.files);
}

LoadSummary ImportRemotely(const std::string& address, const LoadOptions& options) {
  std::unique_ptr<store::Store> catalog = store::Store::OpenRemote(address, options.patience);
  // The rows are made when the load is sent, and a bulk load strands no link.
  const LoadPlan plan(options, batch::ChooseProfile(catalog.get(), options.profile), {.tags = {}});
  if (options.dry_run) return Run(plan, Transaction::Rehearse(std::move(catalog)));
  store::RequireState(address, catalog->State(), options.patience);
  if (catalog->Revision() > 0) CheckInputs(*catalog, options);
  return Run(plan, Transaction::Stage(std::move(catalog)));
}

}  // namespace

bool IsVacant(const std::string& path) {
  if (store::IsRemote(path)) return false;
  std::error_code error;
  return !fs::exists(path, error) || (fs::is_regular_file(path) && fs::file_size(path) == 0);
}

LoadSummary Import(const std::string& path, const LoadOptions& options) {
  CheckOptions(options);
  if (store::IsRemote(path)) return ImportRemotely(path, options);
  if (IsVacant(path)) {
    if (!options.dry_run) store::RequireState(path, "", options.patience);
    const LoadPlan plan(options, batch::ChooseProfile(nullptr, options.profile));
    return Run(plan, options.dry_run ? Transaction::Rehearse(nullptr) : Transaction::Create(path));
  }

  std::unique_ptr<store::Store> store = store::Store::OpenToRead(path, options.patience);
  auto plan = std::make_unique<LoadPlan>(options, batch::ChooseProfile(store.get(), options.profile));
  if (options.dry_run) return Run(*plan, Transaction::Rehearse(std::move(store)));
  CheckInputs(*store, options);
  if (!options.rejects_path.empty()) Output(options.rejects_path, options.sink).Close();
  store.reset();

  const Transaction transaction = Transaction::Begin(path, options.patience);
  // Another command may have changed the store's profile meanwhile.
  if (validate::ProfileSource profile = batch::ChooseProfile(&transaction.base(), options.profile);
      profile != plan->checks.source)
    plan = std::make_unique<LoadPlan>(options, std::move(profile));
  return Run(*plan, transaction);
}

TemporaryLoad LoadTemporarily(const LoadOptions& options, Needs needs) {
  CheckOptions(options);
  needs.advice = false;
  const LoadPlan plan(options, batch::ChooseProfile(nullptr, options.profile), std::move(needs));
  Transaction transaction = Transaction::CreateTemporary();
  LoadSummary summary = Run(plan, transaction);
  return {transaction.TakeStore(), std::move(summary)};
}

}  // namespace marcsift::import
