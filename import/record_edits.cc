#include "import/record_edits.h"

#include <algorithm>

#include "marc/kind.h"
#include "marc/text/unicode.h"
#include "validate/lookup.h"

namespace marcsift::import {
namespace {

using FieldList = std::vector<const marc::Field*>;

FieldList ListOf(const marc::Record& record) {
  FieldList list;
  for (const marc::Field& field : record.fields()) list.push_back(&field);
  return list;
}

void InsertInTagOrder(FieldList& list, const marc::Field& field) {
  // In a record that is out of order, the field still goes with others of its tag.
  auto last = std::find_if(list.rbegin(), list.rend(),
                           [&](const marc::Field* other) { return other->tag == field.tag; });
  if (last == list.rend())
    last = std::find_if(list.rbegin(), list.rend(),
                        [&](const marc::Field* other) { return other->tag < field.tag; });
  list.insert(last.base(), &field);
}

marc::Decoded Rebuilt(const marc::Decoded& original, const FieldList& list) {
  marc::Decoded rebuilt;
  rebuilt.record.SetLeader(original.record.leader());
  for (const marc::Field* field : list) rebuilt.record.AddField(*field);
  for (marc::Finding finding : original.findings) {
    if (finding.place.field_no > 0) {
      const auto kept = std::ranges::find(list, &original.record.fields()[finding.place.field_no - 1]);
      if (kept == list.end()) continue;
      finding.place.field_no = static_cast<std::size_t>(kept - list.begin()) + 1;
    }
    rebuilt.findings.push_back(std::move(finding));
  }
  return rebuilt;
}

bool IsSameText(std::string_view a, std::string_view b) { return a == b || marc::ToNfc(a) == marc::ToNfc(b); }

bool IsSameField(const marc::Field& a, const marc::Field& b) {
  const auto is_same = [](const marc::Subfield& x, const marc::Subfield& y) {
    return x.code == y.code && IsSameText(x.value, y.value);
  };
  return a.tag == b.tag && a.is_control == b.is_control && a.ind1 == b.ind1 && a.ind2 == b.ind2 &&
         IsSameText(a.value, b.value) && std::ranges::equal(a.subfields, b.subfields, is_same);
}

bool HasCopy(const FieldList& list, const marc::Field& field) {
  return std::ranges::any_of(list, [&](const marc::Field* other) { return IsSameField(*other, field); });
}

// Whether a record cannot have both. It has one main entry, whichever 1XX that is.
bool Excludes(marc::Kind kind, marc::Tag a, marc::Tag b) {
  const bool are_main_entries =
      a.Between(100, 189) && b.Between(100, 189) && !validate::IsRepeatable(kind, a);
  return (a == b || are_main_entries) && !validate::IsRepeatable(kind, b);
}

}  // namespace

bool IsSameLeader(std::string_view a, std::string_view b) {
  return a.substr(5, 4) == b.substr(5, 4) && a.substr(10, 2) == b.substr(10, 2) &&
         a.substr(17) == b.substr(17);
}

bool EditFields(marc::Decoded& decoded, const marc::TagSet& drop, std::span<const marc::Field> add) {
  if (drop.empty() && add.empty()) return false;
  const FieldList original = ListOf(decoded.record);
  FieldList list = original;
  std::erase_if(list, [&drop](const marc::Field* field) { return drop.Contains(field->tag); });
  for (const marc::Field& field : add) {
    if (!HasCopy(list, field)) InsertInTagOrder(list, field);
  }
  if (list == original) return false;
  decoded = Rebuilt(decoded, list);
  return true;
}

bool IsSameRecord(const marc::Record& a, const marc::Record& b) {
  return IsSameLeader(a.leader(), b.leader()) && std::ranges::equal(a.fields(), b.fields(), IsSameField);
}

marc::Decoded Merged(const marc::Decoded& stored, const marc::Record& incoming) {
  const marc::Kind kind = marc::KindOf(stored.record);
  FieldList list = ListOf(stored.record);
  for (const marc::Field& field : incoming.fields()) {
    const auto is_in_the_way = [&](const marc::Field* other) {
      return Excludes(kind, other->tag, field.tag);
    };
    if (!HasCopy(list, field) && std::ranges::none_of(list, is_in_the_way)) InsertInTagOrder(list, field);
  }
  return Rebuilt(stored, list);
}

marc::Decoded WithProtected(const marc::Decoded& incoming, const marc::Decoded& stored,
                            const std::vector<bool>& is_protected) {
  const marc::Kind kind = marc::KindOf(stored.record);
  const FieldList original = ListOf(incoming.record);
  FieldList missing;  // Protected, and not in the incoming record.
  FieldList others;
  for (std::size_t i = 0; i < is_protected.size(); ++i) {
    const marc::Field& field = stored.record.fields()[i];
    (is_protected[i] && !HasCopy(original, field) ? missing : others).push_back(&field);
  }
  if (missing.empty()) return incoming;

  FieldList list = original;
  for (const marc::Field* kept : missing) {
    std::erase_if(list, [&](const marc::Field* field) {
      return Excludes(kind, kept->tag, field->tag) && !HasCopy(others, *field);
    });
  }
  const auto is_same = [](const marc::Field* a, const marc::Field* b) { return IsSameField(*a, *b); };
  if (IsSameLeader(incoming.record.leader(), stored.record.leader()) &&
      std::ranges::equal(list, others, is_same))
    return stored;
  for (const marc::Field* kept : missing) InsertInTagOrder(list, *kept);
  return Rebuilt(incoming, list);
}

}  // namespace marcsift::import
