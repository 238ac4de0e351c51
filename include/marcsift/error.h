#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// Why work could not be done, as data. Later releases may add kinds, and members at the end of a struct.
namespace marcsift {

enum class ErrorKind : std::uint8_t {
  kRequest,    // A setting has a wrong value, or does not go with another.
  kQuestion,   // A question, a change or an SQL statement has a mistake.
  kInput,      // A file that is read is missing, or its content cannot be used.
  kOutput,     // A result cannot be written.
  kStore,      // The store cannot be opened or written, or its state does not allow the work.
  kDamaged,    // The store is damaged.
  kBusy,       // Others kept the store for longer than the wait.
  kForbidden,  // The context does not allow the file.
  kCancelled,
  kInternal,  // A library failed.
  kServer,    // A server cannot be reached, or its reply cannot be used.
  kOutdated,  // The store is no longer in the state that the context requires.
};

// The bytes from `begin` up to `end` of a question.
struct TextSpan {
  std::string text;
  std::size_t begin = 0;
  std::size_t end = 0;
};

// Where the cause is. Members that do not apply are empty or 0, and numbers count from 1.
struct ErrorPlace {
  // A file, a store, or the setting that a question came from.
  std::string file = {};
  std::int64_t line = 0;
  std::int64_t record = 0;
  std::optional<TextSpan> span = {};
};

// `what()` is the whole message for a user: the place, the reason, a caret under any span, and the hints.
class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, ErrorPlace place, std::string reason, std::vector<std::string> hints = {});

  ErrorKind kind() const { return parts_->kind; }
  const ErrorPlace& place() const { return parts_->place; }
  const std::string& reason() const { return parts_->reason; }
  // What the user can do about it.
  const std::vector<std::string>& hints() const { return parts_->hints; }

  // The same error as one that arose at `outer`. A file that it names already becomes part of the reason.
  Error Within(ErrorPlace outer) const;

 private:
  struct Parts {
    ErrorKind kind;
    ErrorPlace place;
    std::string reason;
    std::vector<std::string> hints;
  };
  // Shared, so that copying an exception cannot throw.
  std::shared_ptr<const Parts> parts_;
};

}  // namespace marcsift
