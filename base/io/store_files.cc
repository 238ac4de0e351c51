#include "base/io/store_files.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <mutex>
#include <vector>

#include "base/io/platform.h"
#include "base/io/temporary_file.h"
#include "base/text/strings.h"

namespace marcsift {
namespace {

constexpr std::string_view kJournalSuffixes[] = {"-wal", "-shm", "-journal"};
constexpr const char* kStore = "the store itself";
constexpr const char* kJournal = "a working file of a store";

class Registry {
 public:
  static Registry& Get() {
    static Registry registry;
    return registry;
  }

  void Add(const StoreInUse& store) {
    const std::lock_guard lock(mutex_);
    stores_[&store] = IdentityOf(store.real_path());
  }

  void Remove(const StoreInUse& store) {
    const std::lock_guard lock(mutex_);
    stores_.erase(&store);
    CloseUnused();
  }

  void Close(std::FILE* file) {
    const std::lock_guard lock(mutex_);
    unclosed_.push_back(file);
    CloseUnused();
  }

  bool HasStore(const std::string& real_path) {
    const std::lock_guard lock(mutex_);
    return std::ranges::any_of(stores_,
                               [&](const auto& store) { return store.first->real_path() == real_path; });
  }

  std::optional<std::string> RoleOf(const std::optional<FileIdentity>& file) {
    const std::lock_guard lock(mutex_);
    return FindRole(file);
  }

 private:
  std::optional<std::string> FindRole(const std::optional<FileIdentity>& file) const {
    if (!file) return std::nullopt;
    for (const auto& [store, when_opened] : stores_) {
      if (file == when_opened || file == IdentityOf(store->real_path())) return kStore;
      for (const std::string_view suffix : kJournalSuffixes) {
        if (file == IdentityOf(store->real_path() + std::string(suffix))) return kJournal;
      }
    }
    return std::nullopt;
  }

  void CloseUnused() {
    std::erase_if(unclosed_, [this](std::FILE* file) {
      if (FindRole(IdentityOf(file))) return false;
      static_cast<void>(std::fclose(file));
      return true;
    });
  }

  std::mutex mutex_;
  // Each with the file that it was at first, which may be renamed since.
  std::map<const StoreInUse*, std::optional<FileIdentity>> stores_;
  std::vector<std::FILE*> unclosed_;
};

bool IsStore(const std::string& real_path) {
  Registry& registry = Registry::Get();
  if (registry.HasStore(real_path)) return true;
  if (const auto role = registry.RoleOf(IdentityOf(real_path))) return role == kStore;
  return StartsAsDatabase(real_path);
}

}  // namespace

bool StartsAsDatabase(const std::string& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return false;
  const ReadableFile file(OpenFile(path, "rb"));
  std::array<char, kDatabaseSignature.size()> start{};
  return file && std::string_view(start.data(), std::fread(start.data(), 1, start.size(), file.get())) ==
                     kDatabaseSignature;
}

StoreInUse::StoreInUse(const std::string& path) : real_path_(path.empty() ? path : RealPath(path)) {
  if (!real_path_.empty()) Registry::Get().Add(*this);
}

StoreInUse::~StoreInUse() {
  if (!real_path_.empty()) Registry::Get().Remove(*this);
}

bool IsStoreJournal(const std::string& path) {
  if (Registry::Get().RoleOf(IdentityOf(path)) == kJournal) return true;
  const std::string real = RealPath(path);
  const std::string compared = kIsWindows ? ToLower(real) : real;
  return std::ranges::any_of(kJournalSuffixes, [&](std::string_view suffix) {
    return compared.ends_with(suffix) && IsStore(real.substr(0, real.size() - suffix.size()));
  });
}

std::optional<std::string> ReservedAs(const std::string& path) {
  if (auto role = Registry::Get().RoleOf(IdentityOf(path))) return role;
  if (IsStoreJournal(path)) return kJournal;
  const std::optional<std::int64_t> maker = TemporaryFile::MakerOf(RealPath(path));
  if (maker && IsRunning(*maker)) return "a file that marcsift is still writing";
  return std::nullopt;
}

std::optional<std::string> ReservedAs(std::FILE* stream) {
  return Registry::Get().RoleOf(IdentityOf(stream));
}

void CloseSparingLocks::operator()(std::FILE* file) const { Registry::Get().Close(file); }

}  // namespace marcsift
