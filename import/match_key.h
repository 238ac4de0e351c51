#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marc/record.h"
#include "store/store.h"

namespace marcsift::import {

// One --match key: where its values stand in a record, and the form in which they are compared.
class MatchKey {
 public:
  // 001, oclc, isbn, issn, lccn or a path. Throws Error.
  explicit MatchKey(const std::string& name);

  const std::string& name() const { return name_; }
  // Different works often have the same one.
  bool is_weak() const { return is_weak_; }

  // Never empty ones.
  std::vector<std::string> ValuesOf(const marc::Record& record) const;
  // Calls `visit` with each value of each current record.
  void Scan(const store::Store& store,
            const std::function<void(store::RecordId, const std::string&)>& visit) const;
  // Whether two records have a value in common. For 001, their 003s must agree too where both have one.
  bool Matches(const std::vector<std::string>& values, const marc::Record& incoming,
               const marc::Record& stored) const;

 private:
  using Normalizer = std::function<std::optional<std::string>(std::string_view)>;
  struct Place {
    marc::Tag tag;
    marc::SubfieldCode code;  // 0: the whole field.
    Normalizer normalize;
  };
  void AddPath();
  static std::string Normalized(const Place& place, std::string_view text);

  std::string name_;
  bool is_weak_ = false;
  std::vector<Place> places_;
};

}  // namespace marcsift::import
