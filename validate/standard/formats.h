#pragma once

#include <array>
#include <mutex>
#include <optional>

#include "marc/kind.h"
#include "validate/standard/definitions.h"

namespace marcsift::validate {

// The definitions of the five formats. Each is read when it is first needed, since most runs see only one.
class Formats {
 public:
  // No edition: the newest.
  explicit Formats(std::optional<int> edition) : edition_(edition) {}

  // Safe to call from many threads.
  const Definitions& Of(marc::Kind kind) const { return Load(kind); }

  // For building a profile. Replace comes before any other use of that format, and Finish
  // after the last Edit.
  void Replace(marc::Kind kind, const Definitions& definitions);
  Definitions& Edit(marc::Kind kind) { return Load(kind); }
  void Finish();

 private:
  struct Slot {
    std::once_flag once;
    Definitions definitions;
  };

  Definitions& Load(marc::Kind kind) const;

  std::optional<int> edition_;
  mutable std::array<Slot, marc::kKindNames.size()> slots_;
};

}  // namespace marcsift::validate
