#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "marc/tag.h"

namespace marcsift::marc {

// Tags as catalogers write them: 773, 7XX, 760-787, 76X-78X, CAT, or several joined by commas.
class TagSet {
 public:
  // One item of the list. Unless it is a range, `first` equals `last` and an X in it is any character.
  struct Item {
    Tag first;
    Tag last;
    bool IsRange() const { return first != last; }
    bool IsPattern() const { return first.text().find('X') != std::string_view::npos; }
    bool operator==(const Item&) const = default;
  };

  TagSet() = default;
  explicit TagSet(Tag tag) : items_{{tag, tag}} {}
  static std::optional<TagSet> Parse(std::string_view text);
  static TagSet Every() { return TagSet("XXX"); }

  void Add(const TagSet& other);

  bool Contains(Tag tag) const;
  // Whether every tag of `other` is one of these.
  bool Covers(const TagSet& other) const;
  bool IsEvery() const { return Covers(Every()); }
  // The tag, if the set names exactly one.
  std::optional<Tag> Single() const;
  // The all-digit tags in the set, ascending.
  std::vector<Tag> NumericTags() const;
  bool empty() const { return items_.empty(); }
  const std::vector<Item>& items() const { return items_; }
  std::string ToString() const;

  bool operator==(const TagSet&) const = default;

 private:
  std::vector<Item> items_;
};

}  // namespace marcsift::marc
