#pragma once

#include <string>
#include <vector>

#include "import/catalog.h"
#include "import/key_index.h"
#include "import/match_key.h"
#include "import/preparer.h"

namespace marcsift::import {

struct Decision {
  store::Fate fate;
  store::RecordId record_id = 0;
  std::string cause;
};

// Decides each incoming record's fate, in the order of the input, and carries it out.
class Matcher {
 public:
  // Indexes the keys of `base`. Throws Error for a key that is not valid.
  Matcher(const Plan& plan, const store::Store& base, Catalog& catalog);

  // `bytes` are those that it arrived as.
  Decision Apply(Incoming& incoming, std::string_view bytes);

 private:
  struct IndexedKey {
    MatchKey key;
    KeyIndex index;
  };
  struct Candidates {
    const MatchKey* key = nullptr;
    std::vector<store::RecordId> ids;
  };

  Candidates Find(const Incoming& incoming);
  std::string Name(const std::vector<store::RecordId>& ids);
  Decision Update(store::RecordId id, Incoming& incoming, std::string_view bytes);
  std::vector<bool> ProtectedFields(const marc::Decoded& stored);
  void PutAsItCame(store::RecordId id, Incoming& incoming, std::string_view bytes);
  void Put(store::RecordId id, Checked record, std::string_view arrival);
  void MarkAsOfThisLoad(store::RecordId id);

  const Plan& plan_;
  Catalog& catalog_;
  Checker checker_;
  RecordQuestions protects_;
  std::vector<IndexedKey> keys_;
  std::vector<bool> is_of_this_load_;
};

}  // namespace marcsift::import
