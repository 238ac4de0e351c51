// At rest a store is one file in rollback-journal mode, which read-only media can hold. A writer switches it
// to write-ahead logging, so that readers go on meanwhile, and the last connection to close switches it back.
#include "store/store.h"

#include <SQLiteCpp/Backup.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include <array>
#include <filesystem>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/text/strings.h"
#include "base/vocabulary.h"
#include "embedded/schema_sql.h"
#include "store/bulk_insert.h"
#include "store/checksums.h"
#include "store/damaged.h"
#include "store/page_file.h"
#include "store/remote.h"
#include "store/waiter.h"

namespace marcsift::store {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kApplicationId = 0x4D415243;  // "MARC"
constexpr int kWaitMilliseconds = kUsualWaitSeconds * 1000;

// Scans read each page once, so a small cache is the fastest.
constexpr const char* kBeginReading = "PRAGMA query_only = ON; BEGIN; PRAGMA cache_size = -2000";

constexpr Waiter::Step kTakeReadLock{"PRAGMA schema_version", Obstacle::kWriter};

std::string UriOf(const std::string& path, std::string_view parameters = {}) {
  std::string escaped = FullPath(path);
  for (const char* special : {"%", "?", "#"})
    escaped = ReplaceAll(escaped, special, fmt::format("%{:02X}", *special));
  return fmt::format("file:{}{}?{}", escaped.starts_with('/') ? "//" : "", escaped, parameters);
}

// Fails harmlessly if SQLite has already started.
bool ConfigureSqlite() {
  // With statistics, every allocation takes a lock that all threads share.
  return sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0) == SQLITE_OK &&
         // By default each cache, even a temporary table's, starts by touching 20 pages.
         sqlite3_config(SQLITE_CONFIG_PAGECACHE, nullptr, 0, 0) == SQLITE_OK;
}

std::unique_ptr<Database> OpenDatabase(const std::string& name, int flags) {
  [[maybe_unused]] static const bool is_configured = ConfigureSqlite();
  return std::make_unique<Database>(name, flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, kWaitMilliseconds);
}

// SQLite names a journal after the name that it was given, so writers that came by two hard links would not
// see each other's.
bool HasSeveralNames(const std::string& path) {
  if (fs::hard_link_count(path) > 1) TemporaryFile::RemoveAbandoned(path);
  return fs::hard_link_count(path) > 1;
}

void RequireUnmoved(const Database& db, const std::string& path) {
  int has_moved = 0;
  sqlite3_file_control(db.getHandle(), "main", SQLITE_FCNTL_HAS_MOVED, &has_moved);
  if (has_moved != 0)
    throw Error(ErrorKind::kStore, {path},
                "the store was moved, replaced or deleted meanwhile; nothing was changed");
}

}  // namespace

bool IsDatabaseFile(const std::string& path) {
  if (std::error_code error; !fs::is_regular_file(path, error) || IsStoreJournal(path)) return false;
  std::array<char, kDatabaseSignature.size()> start{};
  try {
    // Only SQLite can close the file without dropping the locks of this process's other connections.
    const std::unique_ptr<Database> db = OpenDatabase(UriOf(path), SQLITE_OPEN_READONLY);
    sqlite3_file* file = nullptr;
    sqlite3_file_control(db->getHandle(), "main", SQLITE_FCNTL_FILE_POINTER, &file);
    file->pMethods->xRead(file, start.data(), start.size(), 0);
  } catch (const SQLite::Exception&) {
    return false;
  }
  return std::string_view(start.data(), start.size()) == kDatabaseSignature;
}

bool IsRemote(std::string_view path) {
  const std::string start = ToLower(Slice(path, 0, path.find('/')));
  return start == "clickhouse:" || start == "clickhouses:";
}

void RefuseRemote(const std::string& path, const std::string& work) {
  if (!IsRemote(path)) return;
  throw Error(ErrorKind::kRequest, {path}, work + " does not work on a catalog on ClickHouse",
              {"export the records that it needs, and use that file"});
}

void RequireStore(const std::string& path) {
  if (IsRemote(path)) return;
  if (std::error_code error; !fs::exists(path, error)) throw Error(ErrorKind::kInput, {path}, "no such file");
  if (!IsDatabaseFile(path)) throw Error(ErrorKind::kStore, {path}, std::string(kNotAStore));
}

void RequireState(const std::string& path, const std::string& state, const Patience& patience) {
  if (patience.required_state.value_or(state) == state) return;
  throw Error(ErrorKind::kOutdated, {path}, "the store has changed since the preview; nothing was changed",
              {"preview it again"});
}

std::unique_ptr<Store> Store::OpenRemote(const std::string& address, const Patience& patience) {
  if (!patience.connect) RefuseRemote(address, "this");
  auto remote = std::make_shared<RemoteReader>(patience.connect(address));
  std::unique_ptr<Store> store = CreateTemporary();
  remote->remote().Describe(store->db());
  store->db().remote = std::move(remote);
  return store;
}

std::unique_ptr<Store> Store::OpenToRead(const std::string& path, const Patience& patience) {
  if (IsRemote(path)) {
    std::unique_ptr<Store> store = OpenRemote(path, patience);
    if (store->Revision() == 0) throw Error(ErrorKind::kInput, {path}, "no such catalog");
    return store;
  }
  RequireStore(path);
  std::unique_ptr<Store> store(new Store(path, Mode::kRead));
  store->ConnectToRead(patience);
  return store;
}

std::unique_ptr<Store> Store::OpenToWrite(const std::string& path, const Patience& patience) {
  RequireStore(path);
  std::unique_ptr<Store> store(new Store(path, Mode::kWrite));
  store->Connect(UriOf(path), SQLITE_OPEN_READWRITE);
  Waiter waiter(path, patience);
  waiter.Run(store->db(), {{"BEGIN", Obstacle::kWriter}, kTakeReadLock});
  store->CheckIdentity();
  store->db().exec("COMMIT");
  // The first step only tells a writer from a reader. Without a write-ahead log, the last keeps all others
  // out.
  waiter.Run(
      store->db(),
      {{"BEGIN IMMEDIATE; ROLLBACK", Obstacle::kWriter},
       {"BEGIN EXCLUSIVE; ROLLBACK", Obstacle::kReader},
       {HasSeveralNames(store->in_use_.real_path()) ? "PRAGMA journal_mode = DELETE"
                                                    : "PRAGMA journal_mode = WAL",
        Obstacle::kReader},
       {"PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF; PRAGMA cache_size = -16000; BEGIN EXCLUSIVE",
        Obstacle::kWriter}});
  if (patience.required_state) RequireState(path, store->State(), patience);
  store->checksums_ = std::make_shared<ChecksumKeeper>(store->db());
  return store;
}

std::unique_ptr<Store> Store::Create(const std::string& path) {
  std::unique_ptr<Store> store(new Store(path, Mode::kCreate));
  TemporaryFile::RemoveAbandoned(path);
  store->temporary_ = std::make_unique<TemporaryFile>(path);
  store->saved_ahead_.reset(OpenFile(store->temporary_->path(), "rb"));
  store->BuildSchema(UriOf(store->temporary_->path()));
  store->checksums_ = std::make_shared<ChecksumKeeper>(store->db());
  return store;
}

std::unique_ptr<Store> Store::CreateTemporary() {
  const fs::path name = fs::temp_directory_path() / "marcsift";
  TemporaryFile::RemoveAbandoned(name);
  auto file = std::make_unique<TemporaryFile>(name);
  fs::permissions(file->path(), fs::perms::owner_read | fs::perms::owner_write);
  std::unique_ptr<Store> store(new Store(file->path(), Mode::kScratch));
  store->temporary_ = std::move(file);
  store->BuildSchema(UriOf(store->path_));
  return store;
}

std::unique_ptr<Store> Store::CreateInMemory() {
  std::unique_ptr<Store> store(new Store({}, Mode::kScratch));
  store->BuildSchema(":memory:");
  return store;
}

std::unique_ptr<Store> Store::CopyTemporarily() const {
  std::unique_ptr<Store> copy = CreateTemporary();
  if (db_->remote) {
    CopyRemote(*this, *copy);
    return copy;
  }
  copy->db().exec("COMMIT");
  SQLite::Backup(copy->db(), *db_).executeStep();
  copy->db().exec("PRAGMA journal_mode = OFF; BEGIN");
  return copy;
}

Store::~Store() {
  if (!db_ || temporary_ || path_.empty()) return;
  db_->tryExec("ROLLBACK");
  // This fails at once while others have the store open; the last of them succeeds.
  sqlite3_busy_timeout(db_->getHandle(), 0);
  db_->tryExec("PRAGMA query_only = OFF");
  if (mode_ == Mode::kScratch) return;
  // A writer that was killed can leave an empty journal, which SQLite removes when it leaves this mode.
  if (std::error_code ignored; fs::exists(in_use_.real_path() + "-journal", ignored))
    db_->tryExec("PRAGMA journal_mode = TRUNCATE");
  db_->tryExec("PRAGMA journal_mode = DELETE");
}

void Store::Connect(const std::string& name, int flags) {
  db_ = OpenDatabase(name, flags);
  BulkInsert::Enable(*db_);
}

void Store::ConnectToRead(const Patience& patience) {
  const auto begin = [&](std::string_view parameters, int flags) {
    Connect(UriOf(path_, parameters), flags);
    Waiter(path_, patience).Run(*db_, {{kBeginReading, Obstacle::kWriter}, kTakeReadLock});
    CheckIdentity();
  };
  try {
    // Opened for writing where allowed, so that it can recover from a writer that was killed.
    begin("", SQLITE_OPEN_READWRITE);
  } catch (const SQLite::Exception& failure) {
    // A store that was left in write-ahead mode and then copied to read-only media.
    const int code = failure.getErrorCode() & 0xFF;
    if ((code != SQLITE_CANTOPEN && code != SQLITE_READONLY) || fs::exists(in_use_.real_path() + "-wal") ||
        fs::exists(in_use_.real_path() + "-journal"))
      throw;
    begin("immutable=1", SQLITE_OPEN_READONLY);
  }
}

void Store::CheckIdentity() {
  const bool is_ours = db_->Number("PRAGMA application_id") == kApplicationId;
  const std::int64_t version = db_->Number("PRAGMA user_version");
  if (is_ours && version <= kFormatVersion) {
    if (!IsCutShort(*db_)) return;
    // A checkpoint would fill the gap with zeros, and so hide it.
    sqlite3_db_config(db_->getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
    db_.reset();
    throw SQLite::Exception("the file is shorter than its header says", SQLITE_CORRUPT);
  }
  db_.reset();  // Closing normally would tidy a database that is not ours to touch.
  if (!is_ours) throw Error(ErrorKind::kStore, {path_}, "this SQLite database is not a marcsift store");
  throw Error(ErrorKind::kStore, {path_},
              fmt::format("the store has format {}, and this marcsift reads up to format {}", version,
                          kFormatVersion),
              {"use a newer marcsift"});
}

void Store::BuildSchema(const std::string& file) {
  Connect(file, SQLITE_OPEN_READWRITE);
  // Nobody else can see the file yet, so it needs no journal.
  db_->exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA secure_delete = OFF");
  db_->exec(std::string(embedded::kSchemaSql));
  db_->exec("PRAGMA cache_size = -2000; BEGIN");
}

void Store::SaveAhead() const {
  if (saved_ahead_) StartSyncToDisk(saved_ahead_.get());
}

void Store::Vacuum(const Patience& patience) const {
  Waiter(path_, patience).Run(*db_, {{"VACUUM", Obstacle::kWriter}});
}

void Store::Commit() {
  SetSetting("revision", std::to_string(Revision() + 1));
  if (checksums_) checksums_->Save();
  if (mode_ == Mode::kWrite) RequireUnmoved(*db_, path_);
  db_->exec("COMMIT");
  if (mode_ != Mode::kCreate) return;
  db_.reset();
  saved_ahead_.reset();
  // The journal of a store that was deleted must not be taken for this one's.
  for (const char* suffix : {"-wal", "-shm", "-journal"}) {
    if (std::error_code ignored; !IsDatabaseFile(path_)) fs::remove(in_use_.real_path() + suffix, ignored);
  }
  if (!temporary_->Publish()) {
    throw Error(ErrorKind::kBusy, {path_}, "another command created this store meanwhile",
                {"run this one again to add to it"});
  }
}

std::unique_ptr<Store> Store::OpenTwin() const {
  if (db_->remote) {
    std::unique_ptr<Store> twin = CreateInMemory();
    db_->remote->remote().Describe(twin->db());
    twin->db().remote = std::make_shared<RemoteReader>(db_->remote->shared());
    return twin;
  }
  if (path_.empty() || mode_ == Mode::kCreate ||
      sqlite3_txn_state(db_->getHandle(), "main") == SQLITE_TXN_WRITE)
    return nullptr;
  std::unique_ptr<Store> twin(new Store(path_, Mode::kScratch));
  try {
    // A writer that waits for this connection to finish keeps new readers out, so
    // waiting here would deadlock.
    twin->Connect(UriOf(path_), SQLITE_OPEN_READWRITE);
    twin->db().setBusyTimeout(0);
    twin->db().exec(kBeginReading);
    if (twin->Revision() == Revision()) return twin;
  } catch (const SQLite::Exception&) {
    return nullptr;
  }
  return nullptr;
}

RecordId Store::NextRecordId() const {
  // Questions take time and memory for every id, so a garbled one would stall them.
  constexpr RecordId kMostRecords = RecordId{1} << 30U;
  const RecordId last = db_->Number("SELECT max(last_record) FROM chunks");
  if (last < 0 || last >= kMostRecords) FailAsDamaged();
  return last + 1;
}

std::string Store::Setting(const std::string& name) const {
  SQLite::Statement statement = db_->Prepare("SELECT value FROM settings WHERE name = ?", name);
  return statement.executeStep() ? std::string(TextAt(statement, 0)) : std::string();
}

void Store::SetSetting(const std::string& name, const std::string& value) const {
  db_->Run("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value);
}

std::int64_t Store::Revision() const { return ParseDigits(Setting("revision")).value_or(0); }

std::string Store::State() const {
  if (db_->remote && Revision() == 0) return {};
  return fmt::format("{}-{}-{}", Revision(), NextRecordId(),
                     db_->Number("SELECT strftime('%s', max(loaded_at)) FROM batches"));
}

Error ExplainFailure(const std::string& path, const SQLite::Exception& failure) {
  struct Cause {
    int code;
    ErrorKind kind;
    const char* reason;
    const char* hint = nullptr;
  };
  constexpr Cause kCauses[] = {
      {SQLITE_INTERRUPT, ErrorKind::kCancelled, "stopped"},
      {SQLITE_BUSY, ErrorKind::kBusy, "another command is using the store", "try again when it has finished"},
      {SQLITE_FULL, ErrorKind::kStore, "the disk is full; nothing was changed"},
      {SQLITE_IOERR, ErrorKind::kStore, "the disk failed to read or write, or is full; nothing was changed"},
      {SQLITE_READONLY, ErrorKind::kStore, "the store or its folder is read-only"},
      {SQLITE_CANTOPEN, ErrorKind::kStore, "the store cannot be opened",
       "check its permissions and those of its folder"}};
  const int code = failure.getErrorCode() & 0xFF;
  for (const Cause& cause : kCauses) {
    if (code != cause.code) continue;
    return {cause.kind,
            {path},
            cause.reason,
            cause.hint != nullptr ? std::vector<std::string>{cause.hint} : std::vector<std::string>()};
  }
  const bool lacks_part =
      Contains(failure.what(), "no such table") || Contains(failure.what(), "no such column");
  if (code != SQLITE_CORRUPT && code != SQLITE_NOTADB && !lacks_part)
    return {ErrorKind::kStore, {path}, failure.what()};
  return {ErrorKind::kDamaged,
          {path},
          "the store is damaged",
          {fmt::format("restore it from a backup, or see what {} can save{}", NameOfOperation("verify"),
                       lacks_part ? fmt::format(" ({})", failure.what()) : "")}};
}

}  // namespace marcsift::store
