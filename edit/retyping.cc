#include "edit/retyping.h"

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "marc/bad_record.h"
#include "marc/draft.h"
#include "marc/formats/mnemonics.h"
#include "marc/formats/text.h"
#include "marc/text/unicode.h"

namespace marcsift::edit {
namespace {

constexpr std::string_view kLeaderLabel = "LDR ";

Error MistakeInLine(std::int64_t number, std::string_view line, std::string reason, std::string hint) {
  return {ErrorKind::kQuestion,
          {"the record", number, 0, TextSpan{std::string(line), 0, line.size()}},
          std::move(reason),
          {std::move(hint)}};
}

// `shown` is the line that `leader` was given as.
void RetypeLeader(std::string& leader, std::string_view shown, std::string_view line, std::int64_t number) {
  if (line == shown) return;
  const auto value_of = [](std::string_view text) {
    return marc::ExpandEscapes(ReplaceAll(text.substr(kLeaderLabel.size()), "#", " "));
  };
  const std::string typed = value_of(line);
  const std::string before = value_of(shown);
  if (typed.size() != marc::kLeaderSize || !IsPlainAscii(typed))
    throw MistakeInLine(number, line, "a leader has 24 letters, digits and blanks", "write # for a blank");
  for (std::size_t i = 0; i < typed.size(); ++i) {
    const bool is_worked_out = i <= 4 || i == 9 || (i >= 12 && i <= 16);
    if (!is_worked_out) {
      leader[i] = typed[i];
    } else if (before.size() == typed.size() && before[i] != typed[i]) {
      throw MistakeInLine(number, line, "Leader/00-04, 09 and 12-16 are worked out when a record is written",
                          "leave them as they were");
    }
  }
}

marc::DraftField RetypedField(std::string_view line, std::int64_t number) {
  try {
    return marc::DraftField(marc::text::ParseField(line).fields().front());
  } catch (const BadRecord&) {
    throw MistakeInLine(number, line, "this line is not a field",
                        "write a tag, two indicators and subfields, as in: 650 #0 $a Lighthouses.");
  }
}

}  // namespace

std::optional<std::string> AsTypedText(const marc::Record& record) {
  marc::Record scratch;
  marc::WriteContext context;
  std::string text;
  try {
    marc::text::Write(marc::InNfc(record, scratch), context, text);
  } catch (const BadRecord&) {
    return std::nullopt;
  }
  return std::string(TrimEnd(text, "\n"));
}

marc::Decoded Retyped(const marc::Decoded& original, std::string_view text) {
  const std::optional<std::string> before = AsTypedText(original.record);
  if (!before)
    throw BadRequest("this record has a tag that text cannot hold", {"change or delete that field first"});
  const std::vector<std::string_view> old_lines = Split(*before, '\n');
  std::multimap<std::string_view, std::size_t> unused;
  for (std::size_t i = 1; i < old_lines.size(); ++i) unused.emplace(old_lines[i], i);

  marc::Draft draft;
  const std::string normalized = marc::ToNfc(text);
  std::string_view rest = normalized;
  for (std::int64_t number = 1; !rest.empty(); ++number) {
    const std::string_view whole = ConsumeLine(rest);
    const std::string_view line = Trim(whole);
    if (line.empty()) continue;
    if (line.starts_with(kLeaderLabel)) {
      if (!draft.leader.empty())
        throw MistakeInLine(number, line, "a record has one leader", "remove this line");
      draft.leader = original.record.leader();
      RetypeLeader(draft.leader, old_lines.front(), line, number);
    } else if (const auto same = unused.lower_bound(whole); same != unused.end() && same->first == whole) {
      draft.fields.emplace_back(original.record.fields()[same->second - 1], same->second);
      unused.erase(same);
    } else {
      draft.fields.push_back(RetypedField(line, number));
    }
  }
  if (draft.leader.empty() || draft.fields.empty())
    throw BadRequest("a record needs its LDR line and at least one field",
                     {"`delete record` removes a record"});
  return marc::Rebuilt(original, draft);
}

}  // namespace marcsift::edit
