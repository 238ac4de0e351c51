#include "query/language/mistake.h"

#include <algorithm>

#include "marc/text/strings.h"
#include "marc/text/unicode.h"
#include "marc/text/utf8.h"

namespace marcsift::query {
namespace {

// Of a long question, only this many characters on each side of the place are shown.
constexpr std::size_t kContext = 60;

std::string Shown(std::string_view text) {
  std::string one_line(text);
  std::ranges::replace_if(one_line, IsWhitespace, ' ');
  return marc::Printable(one_line);
}

std::string Cut(const std::string& text) {
  const std::string_view start = marc::FirstCharacters(text, kContext);
  return start.size() < text.size() ? std::string(start) + "…" : text;
}

std::string Draw(std::string_view question, Span span, const std::string& cause, const std::string& fix) {
  std::string before = Shown(question.substr(0, span.begin));
  if (const std::size_t count = marc::CountCharacters(before); count > kContext) {
    before.replace(0, marc::FirstCharacters(before, count - kContext).size(), "…");
  }
  const std::string place = Cut(Shown(Slice(question, span.begin, span.end - span.begin)));
  std::string drawing = cause + "\n  " + before + place + Cut(Shown(Slice(question, span.end))) + "\n  ";
  drawing.append(marc::DisplayWidth(before), ' ')
      .append(std::max<std::size_t>(marc::DisplayWidth(place), 1), '^');
  return fix.empty() ? drawing : drawing + "\nhint: " + marc::Printable(fix);
}

}  // namespace

Mistake::Mistake(std::string_view question, Span span, const std::string& cause, const std::string& fix)
    : Error(Draw(question, span, cause, fix)) {}

}  // namespace marcsift::query
