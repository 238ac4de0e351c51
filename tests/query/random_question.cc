#include "tests/query/random_question.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text/strings.h"
#include "marc/identifiers.h"
#include "tests/query/random_catalog.h"

namespace marcsift::test {
namespace {

using reference::Entry;
using reference::Texts;

// A test, or several joined.
struct Clause {
  std::string text;
  std::function<bool(const Subject&)> holds;
  bool leaves_scope_open = false;  // A test with no tag after it would be about that scope.
};

struct Term {
  std::string text;
  std::function<Texts(const Subject&)> values;
  bool is_number = false;
  bool is_coded = false;     // # is a blank.
  bool has_presence = true;  // `with` it is a test that opens no scope.
  bool is_date = false;
  bool is_country = false;  // Blanks at the end of what it is compared with do not count.
};

// Where in a question a test stands.
struct Setting {
  std::string row_tags;
  std::string field_tags;  // Of the field that a test with no tag is about, if there is one.
  bool in_scope = false;   // A test that named a tag would end it.
  bool in_count = false;
  int depth = 0;
};

constexpr const char* kTags[] = {"245",     "336",     "650", "650", "773", "6XX", "650,651",
                                 "76X-78X", "600-699", "XXX", "CAT", "020", "264"};

// Of kTags and the control tags: whether all of `inner` is within `outer`.
bool IsWithin(const std::string& inner, const std::string& outer) {
  if (outer.empty()) return false;
  if (outer == "XXX" || inner == outer) return true;
  if (outer == "6XX" || outer == "600-699") return inner.starts_with('6');
  return (outer == "650,651" && inner == "650") || (outer == "76X-78X" && inner == "773");
}

std::string InQuotes(const std::string& text) { return '"' + ReplaceAll(text, "\"", "\"\"") + '"'; }

Subject At(Subject subject, const marc::Field* field) {
  subject.field = field;
  return subject;
}

Clause Negated(const std::string& word, const Clause& clause) {
  return {word + clause.text, [holds = clause.holds](const Subject& s) { return !holds(s); },
          clause.leaves_scope_open};
}

// Holds when some value passes.
Clause Some(const Term& term, const std::string& rest,
            const std::function<bool(const std::string&)>& passes) {
  return {term.text + rest, [values = term.values, passes](const Subject& s) {
            return std::ranges::any_of(values(s), passes);
          }};
}

class Generator {
 public:
  Generator(Dice& dice, int batches, std::string list_path)
      : dice_(dice), batches_(batches), list_path_(std::move(list_path)) {}

  RandomQuestion Question() {
    const std::string tags = dice_.OneIn(2) ? dice_.Pick(kTags) : "";
    const Setting setting{tags, tags};
    const Clause filter = dice_.OneIn(20) ? Clause{"", [](const Subject&) { return true; }} : Logic(setting);
    Term column;
    // A comma outside parentheses would start another column.
    while (column.text.empty() || Contains(column.text.substr(0, column.text.find('(')), ","))
      column = Operand(setting, !tags.empty() && dice_.OneIn(2));
    const std::string start = tags.empty() ? "records" : "all " + tags;
    return {filter.text.empty() ? start : start + " where " + filter.text, tags, filter.holds, column.text,
            column.values};
  }

 private:
  // Tests joined by `and` and `or`, with no parentheses around them.
  Clause Logic(const Setting& setting) {
    Clause whole;
    std::vector<std::vector<Clause>> alternatives(1);
    for (std::size_t left = 1 + dice_.Below(setting.depth == 0 ? 3 : 2); left > 0; --left) {
      if (!whole.text.empty()) {
        const bool is_or = dice_.OneIn(2);
        if (is_or) alternatives.emplace_back();
        whole.text += is_or ? " or " : " and ";
      }
      const Clause clause = Unit(setting, whole.leaves_scope_open);
      whole.text += clause.text;
      whole.leaves_scope_open = clause.leaves_scope_open;
      alternatives.back().push_back(clause);
    }
    whole.holds = [alternatives](const Subject& s) {
      return std::ranges::any_of(alternatives, [&s](const std::vector<Clause>& all) {
        return std::ranges::all_of(all, [&s](const Clause& clause) { return clause.holds(s); });
      });
    };
    return whole;
  }

  Clause Unit(Setting setting, bool must_name_tag) {
    Clause clause;
    if (!must_name_tag && setting.depth < 2 && dice_.OneIn(6)) {
      ++setting.depth;
      clause = Logic(setting);
      clause = {'(' + clause.text + ')', clause.holds};
    } else if (setting.in_scope || (!must_name_tag && !setting.field_tags.empty() && !dice_.OneIn(3))) {
      clause = dice_.OneIn(3) ? FieldTest(setting) : ValueTest(setting, true);
    } else if (setting.depth < 2 && dice_.OneIn(3)) {
      clause = Scope(setting);
    } else {
      clause = dice_.OneIn(5) ? RecordTest(setting) : ValueTest(setting, false);
    }
    return dice_.OneIn(4) ? Negated("not ", clause) : clause;
  }

  static Setting Inside(Setting setting, const std::string& tags, bool is_count) {
    setting.field_tags = tags;
    setting.in_scope = !is_count;
    setting.in_count = setting.in_count || is_count;
    ++setting.depth;
    return setting;
  }

  Clause Scope(const Setting& setting) {
    const std::string tags = dice_.Pick(kTags);
    Clause tail{"", [](const Subject&) { return true; }};
    const std::size_t form = dice_.Below(8);
    if (form == 0) {
      const std::string what = FindingName();
      tail = {" flagged " + what,
              [what](const Subject& s) { return reference::IsFlagged(*s.entry, s.field, what); }};
    } else if (form == 1 && !IsWithin(tags, setting.row_tags)) {
      tail = {" from multiple sources", [tags](const Subject& s) {
                std::set<std::string> sources;
                for (const marc::Field* field : reference::FieldsOf(*s.entry, tags))
                  sources.merge(reference::Sources(*field));
                return sources.size() > 1;
              }};
    } else if (form > 2) {
      tail = Logic(Inside(setting, tags, false));
      tail.text.insert(0, dice_.Pick({" with ", " where ", " and "}));
    }
    const Clause exists{tags + tail.text,
                        [tags, holds = tail.holds](const Subject& s) {
                          return std::ranges::any_of(
                              reference::FieldsOf(*s.entry, tags),
                              [&](const marc::Field* field) { return holds(At(s, field)); });
                        },
                        true};
    return dice_.OneIn(3) ? Negated("without ", exists) : Clause{"with " + exists.text, exists.holds, true};
  }

  std::string FindingName() {
    return dice_.Pick(
        {"", "error", "warning", "notice", "repeated-subfield", "empty-subfield", "bad-indicator"});
  }

  Clause RecordTest(const Setting& setting) {
    switch (dice_.Below(setting.in_count ? 4 : 6)) {
      case 0: {
        const int batch = 1 + static_cast<int>(dice_.Below(static_cast<std::size_t>(batches_)));
        const std::string number = std::to_string(batch);
        return {"where in batch " + (dice_.OneIn(2) ? number : InQuotes("batch" + number)),
                [batch](const Subject& s) { return s.entry->batch == batch; }};
      }
      case 1:
        return {"kind = 'authority'", [](const Subject& s) { return s.entry->record.leader()[6] == 'z'; }};
      case 2:
        return {"material != “map”", [](const Subject& s) { return s.entry->record.leader()[6] == 'a'; }};
      case 3:
        return {"LDR flagged error", [](const Subject& s) {
                  return std::ranges::any_of(s.entry->findings, [](const reference::Finding& f) {
                    return f.tag == "LDR" && f.severity == "error";
                  });
                }};
      default: {
        const std::string what = FindingName();
        return {"flagged " + what,
                [what](const Subject& s) { return reference::IsFlagged(*s.entry, s.row, what); }};
      }
    }
  }

  Clause FieldTest(const Setting& setting) {
    switch (dice_.Below(setting.in_scope ? 5 : 6)) {
      case 0:
        return {"repeated", [](const Subject& s) { return reference::IsRepeated(*s.entry, *s.field); }};
      case 1: {
        const std::string codes = dice_.Pick({"ab", "ba", "aa", "2a"});
        return {std::string("$") + codes[0] + " before ‡" + codes[1],
                [codes](const Subject& s) { return reference::StandsBefore(*s.field, codes[0], codes[1]); }};
      }
      case 2: {
        const std::string source = dice_.Pick({"mesh", "lcsh", "fast", "rdacontent", "rdaco"});
        return {"from source " + InQuotes(source),
                [source](const Subject& s) { return reference::Sources(*s.field).contains(source); }};
      }
      case 3:
        return {"unresolved", [](const Subject& s) {
                  return s.field->Has('w') && std::ranges::none_of(*s.all, [&s](const Entry& target) {
                           return reference::LinksTo(*s.field, target);
                         });
                }};
      case 4: {
        const Clause target = Logic({.depth = setting.depth + 1});
        return {"linked to (records where " + target.text + ')', [holds = target.holds](const Subject& s) {
                  return std::ranges::any_of(*s.all, [&](const Entry& other) {
                    return reference::LinksTo(*s.field, other) && holds({s.all, &other});
                  });
                }};
      }
      default:
        return {"from multiple sources",
                [](const Subject& s) { return reference::Sources(*s.field).size() > 1; }};
    }
  }

  Clause ValueTest(const Setting& setting, bool is_bare) {
    if (!is_bare && dice_.OneIn(10)) return IdentifierTest();
    const Term term = Operand(setting, is_bare);
    const std::size_t form = dice_.Below(12);
    if (form < 3 && term.has_presence) {
      const Clause present = Some(term, "", [](const std::string&) { return true; });
      return dice_.OneIn(2) ? Negated("without ", present) : Clause{"with " + present.text, present.holds};
    }
    if (term.is_date) return DateTest(term);
    if (form == 3) return TwoOperands(setting, term);
    if (form == 4 && setting.depth < 2) return Sharing(setting, is_bare);
    if (term.is_number || form == 5) return NumberTest(term);
    if (form == 6) return ListTest(term);
    const std::string op = dice_.Pick(
        {"=", "=", "!=", "<", ">=", "contains", "contains", "starts with", "ends with", "like", "matches"});
    std::string typed =
        term.is_coded ? dice_.Pick({"#", "0", "7", "a", "s", "eng", "###"}) : dice_.Pick(kWords);
    if (op == "matches") typed = dice_.Pick({"^\\d{4}$", "ater", "^$", "[A-Z]", "r w|7"});
    if (IsLetter(op.front()) && op != "matches" && (Trim(typed, " #").empty() || dice_.OneIn(3)))
      typed = dice_.Pick({"E", "r w", "quran", "0", "r."});
    std::string wanted = term.is_coded ? ReplaceAll(typed, "#", " ") : reference::Composed(typed);
    if (term.is_country) wanted.resize(TrimEnd(wanted).size());
    return Some(term, ' ' + op + ' ' + InQuotes(typed), [op, wanted](const std::string& value) {
      return reference::PassesAsText(value, op, wanted);
    });
  }

  Clause DateTest(const Term& term) {
    const std::string op = dice_.Pick({"=", "!=", "<", "<=", ">", ">="});
    const std::string date = dice_.Pick({"1998-12-31", "2020-01-01", "2021-02-28", "changed", "entered"});
    const bool is_name = IsLetter(date.front());
    return {term.text + ' ' + op + ' ' + (is_name ? date : InQuotes(date)),
            [term, op, date, is_name](const Subject& s) {
              const Texts others = is_name ? reference::Named(*s.entry, date) : Texts{date};
              return std::ranges::any_of(term.values(s), [&](const std::string& a) {
                return std::ranges::any_of(
                    others, [&](const std::string& b) { return reference::PassesAsText(a, op, b); });
              });
            }};
  }

  Clause NumberTest(const Term& term) {
    const std::string op = term.is_number ? dice_.Pick({"=", "!=", "<", "<=", ">", ">=", "in", "not in"})
                                          : dice_.Pick({"<", "<=", ">", ">="});
    const std::string number = dice_.Pick({"0", "0", "1", "1", "2", "5", "1.5", "100", "2019"});
    if (op.ends_with("in")) {
      return Some(term, ' ' + op + " (3, " + number + ')', [op, number](const std::string& value) {
        return (value == "3" || value == number) == (op == "in");
      });
    }
    return Some(term, ' ' + op + ' ' + number, [op, number](const std::string& value) {
      return reference::PassesAsNumber(value, op, number);
    });
  }

  Clause ListTest(const Term& term) {
    const bool is_in = dice_.OneIn(2);
    const std::string op = is_in ? " in " : " not in ";
    if (dice_.OneIn(2)) {
      return Some(term, op + "file " + InQuotes(list_path_), [is_in](const std::string& value) {
        return (std::ranges::count(kListedValues, Trim(value)) > 0) == is_in;
      });
    }
    const std::string word = dice_.Pick(kWords);
    const std::string wanted = reference::Composed(term.is_country ? TrimEnd(word) : word);
    return Some(term, op + "('7', " + InQuotes(word) + ')', [is_in, wanted](const std::string& value) {
      return (value == "7" || value == wanted) == is_in;
    });
  }

  Clause IdentifierTest() {
    constexpr std::pair<const char*, const char*> kCases[] = {
        {"isbn", "0-306-40615-2"}, {"isbn", "978-1-86197-271-2"},
        {"issn", "03785955"},      {"lccn", "85-000002"},
        {"oclc", "ocm3"},          {"oclc", "077"}};
    const auto [name, typed] = kCases[dice_.Below(std::size(kCases))];
    const std::string op = dice_.Pick({"=", "!="});
    const std::string normal = marc::Normalize(marc::ParseIdentifier(name).value(), typed).value();
    return Some(Identifier(name), ' ' + op + ' ' + InQuotes(typed),
                [op, normal](const std::string& value) { return (value == normal) == (op == "="); });
  }

  Clause TwoOperands(const Setting& setting, const Term& left) {
    Term right;
    // Bare digits could be a number.
    while (right.text.empty() || right.is_date || IsDigits(right.text.substr(0, right.text.find(',')))) {
      right = Operand(setting, setting.in_scope || (!setting.field_tags.empty() && dice_.OneIn(2)));
    }
    const std::string op = dice_.Pick({"=", "=", "!=", "<", ">=", "contains", "like"});
    const bool as_numbers =
        !IsLetter(op.front()) && (left.is_number || right.is_number || IsOneOf(op.front(), "<>"));
    const auto passes = as_numbers ? reference::PassesAsNumber : reference::PassesAsText;
    return {left.text + ' ' + op + ' ' + right.text, [left, right, op, passes](const Subject& s) {
              const Texts others = right.values(s);
              return std::ranges::any_of(left.values(s), [&](const std::string& a) {
                return std::ranges::any_of(others, [&](const std::string& b) { return passes(a, op, b); });
              });
            }};
  }

  Clause Sharing(const Setting& setting, bool is_bare) {
    const Term term = !is_bare && dice_.OneIn(3) ? Identifier(dice_.Pick({"isbn", "issn", "lccn", "oclc"}))
                                                 : Operand(setting, is_bare, false);
    // Other records have it in any of the fields that it could be asked of.
    const auto all_values = [term, is_bare, setting](const Subject& s, const Entry& other) {
      const std::string& tags = is_bare ? setting.field_tags : setting.row_tags;
      Texts values = is_bare ? Texts{} : term.values({s.all, &other});
      for (const marc::Field* field :
           tags.empty() ? std::vector<const marc::Field*>() : reference::FieldsOf(other, tags)) {
        for (const std::string& value : term.values({s.all, &other, field, field})) values.push_back(value);
      }
      return values;
    };
    return {"sharing " + term.text, [term, all_values](const Subject& s) {
              Texts own = term.values(s);
              std::erase_if(own, [](const std::string& value) { return Trim(value).empty(); });
              return !own.empty() && std::ranges::any_of(*s.all, [&](const Entry& other) {
                if (&other == s.entry) return false;
                const Texts theirs = all_values(s, other);
                return std::ranges::find_first_of(own, theirs) != own.end();
              });
            }};
  }

  static Term Identifier(const std::string& name) {
    return {name, [name](const Subject& s) { return reference::Identifiers(*s.entry, name); }};
  }

  // With `is_bare`, it names no tag.
  Term Operand(const Setting& setting, bool is_bare, bool may_filter = true) {
    if (dice_.OneIn(5)) return Count(setting, is_bare, may_filter);
    Term term = Path(setting, is_bare);
    while (dice_.OneIn(3)) term = dice_.OneIn(3) ? Extract(term) : Part(term);
    return term;
  }

  Term Part(Term term) {
    const std::string function = dice_.Pick({"first", "last", "length", "year"});
    term.text = function + '(' + term.text + ')';
    term.values = [function, values = term.values](const Subject& s) {
      return reference::Apply(function, values(s));
    };
    term.is_number = term.is_number || function == "length" || function == "year";
    term.is_date = term.is_date && !term.is_number;
    term.has_presence = true;
    return term;
  }

  Term Extract(const Term& term) {
    const std::string pattern = dice_.Pick({"\\d+", "[a-z0-9]", "^[a-z]", "([a-z])[a-z]", "(1)|a", "\\d*"});
    return {"extract(" + term.text + ", " + InQuotes(pattern) + ')',
            [pattern, values = term.values](const Subject& s) {
              return reference::Extracted(values(s), pattern);
            }};
  }

  Term Name(const Setting& setting) {
    // Each of these is the row's own, if the row may have one of its tags.
    const std::map<std::string, Texts> rows_of = {{"author", {"XXX"}},
                                                  {"url", {"XXX"}},
                                                  {"publisher", {"XXX", "264"}},
                                                  {"subject", {"XXX", "650", "6XX", "650,651", "600-699"}}};
    const std::string name = dice_.Pick({"language", "country", "published", "encoding level", "changed",
                                         "entered", "author", "url", "publisher", "publisher", "subject"});
    const bool is_own = !setting.in_count && rows_of.contains(name) &&
                        std::ranges::count(rows_of.at(name), setting.row_tags) > 0;
    return {.text = name,
            .values =
                [name, is_own](const Subject& s) {
                  if (!is_own) return reference::Named(*s.entry, name);
                  return s.row != nullptr ? reference::Named(*s.entry, *s.row, name) : Texts{};
                },
            .is_coded = !rows_of.contains(name),
            .has_presence = name != "subject",
            .is_date = name == "changed" || name == "entered",
            .is_country = name == "country"};
  }

  Term Count(Setting setting, bool is_bare, bool may_filter) {
    setting.in_count = true;
    if (!is_bare && may_filter && setting.depth < 2 && dice_.OneIn(2)) {
      const std::string tags = dice_.Pick(kTags);
      const Clause filter = Logic(Inside(setting, tags, true));
      return {"count(" + tags + " where " + filter.text + ')',
              [tags, holds = filter.holds](const Subject& s) {
                return Texts{std::to_string(
                    std::ranges::count_if(reference::FieldsOf(*s.entry, tags),
                                          [&](const marc::Field* field) { return holds(At(s, field)); }))};
              },
              true, false, false};
    }
    Term of = Path(setting, is_bare);
    if (dice_.OneIn(6)) of = Extract(of);
    const bool distinct = dice_.OneIn(2);
    return {(distinct ? "count(distinct " : "count(") + of.text + ')',
            [distinct, values = of.values](const Subject& s) {
              const Texts all = values(s);
              return Texts{std::to_string(distinct ? std::set(all.begin(), all.end()).size() : all.size())};
            },
            true, false, false};
  }

  Term Path(const Setting& setting, bool is_bare) {
    if (!is_bare && dice_.OneIn(4)) return Name(setting);
    std::string part =
        dice_.Pick({"$a", "$a", "$a", "$b", "$2", "$w", "$a$b", "$a/0", "$a/1-3", " ind1", " ind2"});
    std::string tags = is_bare ? "" : dice_.Pick(kTags);
    if (!is_bare && dice_.OneIn(5)) part.clear();
    if (!is_bare && dice_.OneIn(5)) {
      const std::string path = dice_.Pick({"001", "008", "008/07-10", "008/35-37", "LDR/07", "LDR/18"});
      tags = path.substr(0, 3);
      part = path.substr(3);
    }
    const bool is_own = tags != "LDR" && !setting.in_count && IsWithin(tags, setting.row_tags);
    const bool is_indicator = part.starts_with(' ');
    return {tags + part,
            [tags, part, is_own](const Subject& s) {
              if (tags.empty()) return reference::ValuesIn(*s.field, part);
              if (!is_own) return reference::ValuesIn(*s.entry, tags, part);
              return s.row != nullptr && reference::HasTag(*s.row, tags) ? reference::ValuesIn(*s.row, part)
                                                                         : Texts{};
            },
            false, is_indicator || Contains(part, "/"), !part.empty() && !is_indicator && tags != "LDR"};
  }

  Dice& dice_;
  int batches_;
  std::string list_path_;
};

}  // namespace

RandomQuestion MakeRandomQuestion(Dice& dice, int batches, const std::string& list_path) {
  return Generator(dice, batches, list_path).Question();
}

std::string WithRandomOrder(Dice& dice, const RandomQuestion& question) {
  const std::string& column = question.column;
  const std::string direction = dice.Pick({"", " desc"});
  const std::string other = question.row_tags.empty() || dice.OneIn(2)
                                ? dice.Pick({"245$a", "245$b", "title", "650", "material", "last(650$a)",
                                             "count(650)", "oclc", "publisher"})
                                : dice.Pick({"tag", "ind2", "$a", "$b", "field", "length($a)"});
  const std::string clauses[] = {
      "",
      " sort by " + other + direction,
      " sort by " + dice.Pick({"shelf(650)", "shelf(245$a)"}) + direction + ", " + column,
      " show id, " + column + " sort by " + column + direction + ", " + other,
      " show each " + column + ", " + other + " sort by " + (dice.OneIn(2) ? column : other) + direction,
      " count by " + column + ", " + other,
      " count by " + other + ", " + column + " sort by " + (dice.OneIn(2) ? column : "count") + direction};
  return question.text + clauses[dice.Below(std::size(clauses))];
}

}  // namespace marcsift::test
