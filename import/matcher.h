#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "batch/stranded_links.h"
#include "batch/writer.h"
#include "import/key_index.h"
#include "import/match_key.h"
#include "import/preparer.h"

namespace marcsift::import {

struct Decision {
  store::Fate fate;
  store::RecordId record_id = 0;
  std::string cause;
  std::optional<batch::RecordChange> difference = {};  // As in an Outcome.
};

// Decides each incoming record's fate, in the order of the input, and carries it out.
class Matcher {
 public:
  // Indexes the keys of `base`. Throws Error for a key that is not valid.
  Matcher(const LoadPlan& plan, const store::Store& base, batch::Writer& writer);

  // The stored records that Apply is likely to read for these, in that order.
  std::vector<store::RecordId> Foresee(const std::vector<Incoming>& records) const;
  // `bytes` are those that the record arrived as.
  Decision Apply(Incoming& incoming, std::string_view bytes);
  // What the user should know of the decisions as a whole. The writer must have been flushed.
  std::vector<std::string> Notes();

 private:
  struct IndexedKey {
    MatchKey key;
    KeyIndex current;
    KeyIndex former;
  };
  struct Candidates {
    const MatchKey* key = nullptr;  // Null for a record that its OAI identifier found.
    std::vector<store::RecordId> ids;
    // They have the incoming record's number only as a former one.
    bool are_successors = false;
  };

  Decision Decide(Incoming& incoming, std::string_view bytes);
  // Says so if a spreadsheet's row would match with zeros before its key; else empty.
  std::string LostZeros(const Incoming& incoming);
  Candidates Find(const Incoming& incoming, bool deletes);
  std::vector<store::RecordId> Having(const IndexedKey& indexed, KeyRole role,
                                      const std::vector<std::string>& values, const Incoming& incoming);
  // Why the one candidate may be another work after all; empty if nothing says so.
  std::string Doubt(const Candidates& candidates, const marc::Record& incoming);
  bool IsOlder(const Incoming& incoming, store::RecordId id);
  std::string Name(const std::vector<store::RecordId>& ids);
  // Notes that the stored record is about to change, or with no `after` to go.
  Decision Changing(store::RecordId id, const marc::Record& stored, const marc::Record* after);
  Decision Add(Incoming& incoming, std::string_view bytes);
  Decision Update(store::RecordId id, Incoming& incoming, std::string_view bytes);
  std::vector<bool> ProtectedFields(const marc::Decoded& stored);
  void PutAsItCame(store::RecordId id, Incoming& incoming, std::string_view bytes);
  void Put(store::RecordId id, query::Checked record, std::string_view arrival);
  void MarkAsOfThisLoad(store::RecordId id);

  const LoadPlan& plan_;
  batch::Writer& writer_;
  batch::Checker checker_;
  query::RecordQuestions protects_;
  std::vector<IndexedKey> keys_;
  std::vector<bool> is_of_this_load_;
  batch::StrandedLinks stranded_;
  std::int64_t undated_ = 0;
  std::vector<store::RecordId> merged_away_;
};

}  // namespace marcsift::import
