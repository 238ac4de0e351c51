#include "query/audit.h"

#include <fmt/core.h>

#include "marc/error.h"
#include "marc/io/file_source.h"
#include "marc/text/strings.h"

namespace marcsift::query {
namespace {

bool StartsQuestion(std::string_view text) {
  const std::string word = ToLower(ConsumeWord(text));
  return word == "records" || word == "all";
}

// Where the name ends. A name may have colons of its own, and may start with "Records"; a question has them
// only inside quotes.
std::size_t EndOfName(std::string_view line) {
  const std::size_t quote = StartsQuestion(line) ? line.find_first_of("\"'") : std::string_view::npos;
  std::size_t last = std::string_view::npos;
  for (std::size_t colon = line.find_first_of(":\t"); colon < quote; colon = line.find_first_of(":\t", colon + 1)) {
    if (StartsQuestion(line.substr(colon + 1)) || colon + 1 == line.size()) return colon;
    if (colon < line.find('"')) last = colon;
  }
  return last;
}

}  // namespace

std::vector<NamedQuestion> ReadAudit(const std::string& path) {
  const std::string text = marc::ReadTextFile(path);
  std::vector<NamedQuestion> questions;
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view raw = ConsumeLine(rest);
    const std::string_view line = Trim(raw);
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t end = EndOfName(line);
    const bool has_question = StartsQuestion(Slice(line, end + 1));
    if (!questions.empty() && (questions.back().question.empty() || (IsWhitespace(raw.front()) && !has_question))) {
      questions.back().question.append(questions.back().question.empty() ? "" : " ").append(line);
      continue;
    }
    questions.push_back({std::string(TrimEnd(line.substr(0, end))), std::string(Trim(Slice(line, end + 1))), fmt::format("{}:{}", path, number)});
  }
  if (questions.empty()) throw Error(path + ": there are no questions in it; write lines such as `No content type: records without 336`");
  return questions;
}

}  // namespace marcsift::query
