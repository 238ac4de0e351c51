#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "base/error.h"
#include "base/io/store_files.h"
#include "base/io/temporary_file.h"
#include "store/database.h"
#include "store/patience.h"

namespace marcsift::store {

class ChecksumKeeper;

inline constexpr std::string_view kNotAStore = "not a marcsift store";

// The newest layout that this program reads, and the one it writes. schema.sql sets the same number.
inline constexpr int kFormatVersion = 1;

// Whether `path` is a regular file that starts as an SQLite database does.
bool IsDatabaseFile(const std::string& path);
// Whether `path` is the address of a catalog on a server.
bool IsRemote(std::string_view path);
// Whether it is either of those, and so no MARC file.
inline bool IsStore(const std::string& path) { return IsRemote(path) || IsDatabaseFile(path); }
// Throws Error unless it is.
void RequireStore(const std::string& path);
// Throws Error, naming `work`, if `path` is an address.
void RefuseRemote(const std::string& path, const std::string& work);

// Throws Error if `patience` requires another state. A store that does not exist has the empty one.
void RequireState(const std::string& path, const std::string& state, const Patience& patience);

// One connection to a store, inside one transaction. The factories throw Error if the file is missing, is not
// a store, or is of a newer format.
class Store {
 public:
  // Sees the store as it is now, whatever is committed later. Works on read-only media.
  static std::unique_ptr<Store> OpenToRead(const std::string& path, const Patience& patience = {});
  // Waits for another writer, and for readers that began while the store was at rest. Until Commit, readers
  // see the state before.
  static std::unique_ptr<Store> OpenToWrite(const std::string& path, const Patience& patience = {});
  // A catalog on a server, as it is now. One that does not exist yet is empty, and has revision 0.
  static std::unique_ptr<Store> OpenRemote(const std::string& address, const Patience& patience);
  // Built under a temporary name; `path` appears at Commit.
  static std::unique_ptr<Store> Create(const std::string& path);
  // In the system's temporary folder, and removed with this object. After Commit it can be read.
  static std::unique_ptr<Store> CreateTemporary();
  static std::unique_ptr<Store> CreateInMemory();
  // A temporary store with this one's content, ready for changes.
  std::unique_ptr<Store> CopyTemporarily() const;

  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  // Without Commit, nothing has changed.
  ~Store();

  Database& db() const { return *db_; }
  // Starts what a new store has so far on its way to the disk, which shortens Commit. Safe on any thread.
  void SaveAhead() const;
  // Makes the changes lasting and visible to others; if it throws, there are none. A store that was made with
  // Create is closed by this and put in place, so no statement may be open, and it cannot be used afterwards.
  void Commit();
  // After Commit: rewrites the file without its unused space.
  void Vacuum(const Patience& patience = {}) const;

  // Another connection that sees just what this one does, for another thread. Null if there can be none: the
  // store has changed meanwhile, or this one has changes of its own.
  std::unique_ptr<Store> OpenTwin() const;

  // Every commit raises it.
  std::int64_t Revision() const;
  // Differs after every commit, and as a rule between a store and one that was made in its place.
  std::string State() const;
  // Ids are below this.
  RecordId NextRecordId() const;

  // Empty if it is not set.
  std::string Setting(const std::string& name) const;
  void SetSetting(const std::string& name, const std::string& value) const;

 private:
  enum class Mode : std::uint8_t { kRead, kWrite, kCreate, kScratch };

  Store(std::string path, Mode mode) : path_(std::move(path)), mode_(mode), in_use_(path_) {}
  void Connect(const std::string& name, int flags);
  void ConnectToRead(const Patience& patience);
  void CheckIdentity();
  void BuildSchema(const std::string& file);

  std::string path_;
  Mode mode_;
  StoreInUse in_use_;  // Declared before the connection, so that it lasts longer.
  std::unique_ptr<TemporaryFile> temporary_;
  ReadableFile saved_ahead_;
  std::unique_ptr<Database> db_;
  std::shared_ptr<ChecksumKeeper> checksums_;  // Null unless changes are kept.
};

// What an SQLite failure on the store at `path` means to its user.
Error ExplainFailure(const std::string& path, const SQLite::Exception& failure);

}  // namespace marcsift::store
