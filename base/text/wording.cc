#include "base/text/wording.h"

#include <numeric>

#include "base/io/platform.h"
#include "base/text/strings.h"

namespace marcsift {

std::size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string WithCommas(std::int64_t number) {
  std::string text = std::to_string(number);
  for (std::size_t end = text.size(); end > (number < 0 ? 4U : 3U); end -= 3) text.insert(end - 3, 1, ',');
  return text;
}

std::string Counted(std::int64_t number, std::string_view noun, std::string_view plural) {
  std::string text = WithCommas(number) + ' ';
  if (number == 1) return text.append(noun);
  return plural.empty() ? text.append(noun).append("s") : text.append(plural);
}

std::string Alternatives(const std::vector<std::string>& choices) {
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i > 0) text += i + 1 == choices.size() ? " or " : ", ";
    text += choices[i];
  }
  return text;
}

std::optional<std::string> NearestWord(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string lower = ToLower(word);
  std::optional<std::string> nearest;
  std::size_t distance_to_beat = std::min<std::size_t>(1 + (word.size() + 1) / 3, 4);
  for (const std::string& candidate : candidates) {
    if (lower.size() > candidate.size() + distance_to_beat) continue;
    const std::size_t distance = EditDistance(lower, candidate);
    if (distance < distance_to_beat) {
      distance_to_beat = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string ShellQuoted(std::string_view word) {
  const auto is_plain = [](char c) {
    return IsAlphanumeric(c) || IsOneOf(c, kIsWindows ? "-_./:\\" : "-_./,:+@");
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  return QuotedForShell(word);
}

}  // namespace marcsift
