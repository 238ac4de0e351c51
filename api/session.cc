#include "api/session.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/io/file_source.h"
#include "base/io/platform.h"
#include "base/io/store_files.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "cluster/address.h"
#include "cluster/open.h"
#include "validate/built_in_profiles.h"

namespace marcsift::api {

namespace {

namespace fs = std::filesystem;

bool IsSameOrInside(const fs::path& path, const fs::path& other) {
  std::error_code error;
  if (fs::equivalent(path, other, error)) return fs::is_regular_file(path, error);
  const fs::path whole = RealPath(path.string());
  const fs::path start = RealPath(other.string());
  const bool is_below =
      std::mismatch(start.begin(), start.end(), whole.begin(), whole.end()).first == start.end();
  return whole == start || (is_below && fs::exists(path, error));
}

}  // namespace

Session::Session(const Context& context)
    : context_(context),
      lists_(std::make_shared<query::ValueLists>([this](const std::string& path) { Reads(path); })) {}

unsigned Session::threads() const {
  return std::clamp(context_.threads > 0 ? context_.threads : AvailableCores(), 1U, 256U);
}

store::Patience Session::patience() const {
  return {context_.wait_seconds, [this](const std::string& line) { Remark(line); }, context_.cancelled,
          context_.required_state,
          [this](const std::string& address) {
            return cluster::OpenCatalog(address, {threads(), context_.cancelled});
          }};
}

void Session::Require(const std::string& path, FileUse use) const {
  const std::lock_guard lock(mutex_);
  if (path.empty() || !context_.may_use || context_.may_use(path, use)) return;
  throw Error(ErrorKind::kForbidden, {path},
              use == FileUse::kRead ? "may not be read here" : "may not be written here");
}

void Session::Reads(const std::string& path) {
  if (store::IsRemote(path)) cluster::ParseAddress(path);  // Before any message can show a password.
  Require(path, FileUse::kRead);
  Reserve(path);
}

void Session::Reserve(const std::string& path) {
  const std::lock_guard lock(mutex_);
  if (!path.empty()) inputs_.push_back(path == kStandardStream ? kStandardInputPath : path);
}

bool Session::IsInput(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  return std::ranges::count(inputs_, path) > 0;
}

void Session::Writes(const std::string& path) const {
  if (path.empty() || path == kStandardStream) return;
  if (store::IsRemote(path)) cluster::ParseAddress(path);
  Require(path, FileUse::kWrite);
  const auto refusal = [&path](const char* reason) {
    return Error(ErrorKind::kOutput, {path}, reason, {"choose another name"});
  };
  const std::lock_guard lock(mutex_);
  if (std::ranges::any_of(inputs_, [&path](const std::string& input) { return IsSameOrInside(path, input); }))
    throw refusal("this file is also an input, and would be overwritten");
  if (store::IsRemote(path)) throw refusal("this is the address of a catalog, and no file");
  if (IsStoreJournal(path)) throw refusal("this name belongs to a working file of a store");
  if (store::IsDatabaseFile(path)) throw refusal("this is a database, and would be overwritten");
}

void Session::Changes(const std::string& path) {
  Reads(path);
  Require(path, FileUse::kWrite);
}

batch::ProfileChoice Session::Profile(const ProfileChoice& choice) {
  batch::ProfileChoice chosen{choice.profiles, choice.schema, choice.edition};
  if (!choice.profile.empty()) chosen.profiles.insert(chosen.profiles.begin(), choice.profile);
  for (const std::string& name : chosen.profiles) {
    const bool hides = validate::HidesBuiltInProfile(name);
    if (!hides && validate::FindBuiltInProfile(ToLower(name)) != nullptr) continue;
    if (hides && !IsInput(name)) {
      Remark(fmt::format(
          "the file {} is taken as the profile; for the built-in one of that name, rename the file", name));
    }
    if (std::error_code error; name == kStandardStream || fs::exists(name, error)) Reads(name);
  }
  // A word such as "none" is no file.
  if (std::error_code error; choice.schema == kStandardStream || fs::exists(choice.schema, error))
    Reads(choice.schema);
  return chosen;
}

std::unique_ptr<store::Store> Session::OpenStore(const std::string& path) {
  Reads(path);
  return store::Store::OpenToRead(path, patience());
}

std::unique_ptr<query::Engine> Session::MakeEngine(const store::Store& store) const {
  auto engine = std::make_unique<query::Engine>(store, threads(), lists_, context_.cancelled);
  engine->watch().ReportTo([this](const Progress& progress) { Report(progress); });
  return engine;
}

void Session::Report(const Progress& progress) const {
  const std::lock_guard lock(mutex_);
  if (context_.on_progress) context_.on_progress(progress);
}

void Session::Tell(NoteKind kind, const std::string& text) const {
  const std::lock_guard lock(mutex_);
  if (context_.on_note) context_.on_note(kind, text);
}

marc::TagSet ParseTags(const std::string& setting, const std::vector<std::string>& values) {
  marc::TagSet tags;
  for (const std::string& value : values) {
    const std::optional<marc::TagSet> parsed = marc::TagSet::Parse(value);
    if (!parsed) throw BadRequest(setting + " takes tags such as 590,9XX or 760-787, not " + Quoted(value));
    tags.Add(*parsed);
  }
  return tags;
}

}  // namespace marcsift::api
