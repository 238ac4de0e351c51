#include "validate/standard/formats.h"

#include "validate/standard/definition_reader.h"

namespace marcsift::validate {

Definitions& Formats::Load(marc::Kind kind) const {
  Slot& slot = slots_[static_cast<std::size_t>(kind)];
  std::call_once(slot.once, [&] {
    ReadDefinitions(StandardText(kind), slot.definitions);
    if (edition_) slot.definitions.TurnBackTo(*edition_);
    slot.definitions.Finish();
  });
  return slot.definitions;
}

void Formats::Replace(marc::Kind kind, const Definitions& definitions) {
  Slot& slot = slots_[static_cast<std::size_t>(kind)];
  std::call_once(slot.once, [&] { slot.definitions = definitions; });
}

void Formats::Finish() {
  for (Slot& slot : slots_) slot.definitions.Finish();
}

}  // namespace marcsift::validate
