#include "marc/io/foreign_file.h"

#include <algorithm>
#include <utility>

#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc {
namespace {

using namespace std::string_view_literals;
using Sign = std::pair<std::string_view, std::string_view>;

constexpr Sign kSignatures[] = {{"%PDF-", "a PDF document"},
                                {"SQLite format 3\0"sv, "an SQLite database"},
                                {"\xD0\xCF\x11\xE0", "an Excel workbook or Word document in the old format"},
                                {"{\\rtf", "an RTF document; save it as plain text"},
                                {"\x89PNG", "a PNG image"},
                                {"\xFF\xD8\xFF", "a JPEG image"},
                                {"GIF8", "a GIF image"},
                                {"7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
                                {"Rar!\x1A", "a RAR archive; unpack it first"},
                                {"\177ELF", "a program"}};

constexpr Sign kMembers[] = {{"xl/", "an Excel workbook"},
                             {"word/", "a Word document"},
                             {"ppt/", "a PowerPoint presentation"},
                             {"content.xml", "an OpenDocument workbook or text"}};

template <std::size_t kCount>
std::optional<std::string_view> FindByStart(const Sign (&signs)[kCount], std::string_view text) {
  for (const auto& [start, description] : signs) {
    if (text.starts_with(start)) return description;
  }
  return std::nullopt;
}

// The text of the first element that starts with `opening`; `lower` is `text` in lower case.
std::string_view ElementText(std::string_view text, std::string_view lower, std::string_view opening) {
  std::string_view rest = Slice(text, lower.find(opening));
  rest = Slice(rest, rest.find('>') + 1);
  return Trim(rest.substr(0, rest.find('<')));
}

std::string DescribeMarkup(std::string_view start) {
  const std::string lower = ToLower(start);
  if (Contains(lower, "<html") || Contains(lower, "<!doctype html") || Contains(lower, "<body")) {
    const std::string_view title = ElementText(start, lower, "<title");
    return title.empty() ? "an HTML page" : "an HTML page, titled " + Quoted(title);
  }
  if (Contains(lower, "<oai-pmh") && Contains(lower, "<error")) {
    return "an OAI-PMH error reply: " + Quoted(ElementText(start, lower, "<error"));
  }
  if (Contains(lower, "searchretrieveresponse") && Contains(lower, "diagnostic")) {
    return "an SRU error reply: " + Quoted(ElementText(start, lower, "message"));
  }
  std::string_view root = start;
  while (!root.empty() && !IsLetter(root.front()))
    root = Slice(root, std::min(root.find('<'), root.size()) + 1);
  return "XML with no MARC records in it; its root element is " +
         Quoted(root.substr(0, root.find_first_of(" \t\r\n/>")));
}

}  // namespace

std::optional<std::string_view> ForeignBySignature(std::string_view start) {
  return FindByStart(kSignatures, start);
}

std::optional<std::string_view> ForeignByMember(std::string_view member) {
  return FindByStart(kMembers, member);
}

std::string DescribeForeign(std::string_view start) {
  ConsumePrefix(start, kByteOrderMark);
  start = TrimStart(start);
  if (start.starts_with('<')) return DescribeMarkup(start);
  if (Contains(start, "\0"sv)) return "binary data of an unknown kind";
  if (start.starts_with('{') || start.starts_with('[')) return "JSON with no MARC records in it";
  return "text that starts " + Quoted(ConsumeLine(start));
}

}  // namespace marcsift::marc
