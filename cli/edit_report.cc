#include "cli/edit_report.h"

#include <fmt/format.h>

#include <vector>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/width.h"
#include "base/text/wording.h"

namespace marcsift::cli {

namespace {

std::string SampleLine(const api::EditSample::Line& line, bool has_color) {
  const std::string_view text = line.text;
  std::string shown = line.is_added ? "+ " : "- ";
  std::string carets = "  ";
  std::size_t done = 0;
  for (const auto& [begin, end] : line.marks) {
    const std::string_view marked = text.substr(begin, end - begin);
    shown += text.substr(done, begin - done);
    shown += has_color ? fmt::format("\x1B[7m{}\x1B[27m", marked) : marked;
    carets.append(DisplayWidth(text.substr(done, begin - done)), ' ').append(DisplayWidth(marked), '^');
    done = end;
  }
  shown += text.substr(done);
  if (has_color) return fmt::format("\x1B[{}m{}\x1B[0m\n", line.is_added ? 32 : 31, shown);
  return shown + '\n' + (line.marks.empty() ? "" : carets + '\n');
}

// "1,204 errors and 3 warnings"; empty for none.
std::string FindingsPhrase(const api::FindingCounts& counts, std::string_view adjective) {
  std::vector<std::string> parts;
  for (const auto& [count, noun] :
       {std::pair(counts.errors, "error"), {counts.warnings, "warning"}, {counts.notices, "notice"}}) {
    if (count > 0) parts.push_back(Counted(count, std::string(adjective) + noun));
  }
  return parts.empty() ? "" : ReplaceAll(Alternatives(parts), " or ", " and ");
}

}  // namespace

std::string EditSamples(const api::EditResult& result, bool has_color) {
  std::string text;
  for (const api::EditSample& sample : result.samples) {
    text += Printable(fmt::format("{}: id {}, 001 {}, {}", sample.is_deleted ? "deleted" : "changed",
                                  sample.id, sample.control_number, sample.title)) +
            '\n';
    for (const api::EditSample::Line& line : sample.lines) text += SampleLine(line, has_color);
    text += '\n';
  }
  const std::int64_t others = result.changed + result.deleted - std::ssize(result.samples);
  return result.samples.empty() || others <= 0
             ? text
             : fmt::format("{}and {} more, which --dry-run --list shows\n\n", text, WithCommas(others));
}

std::string EditSummary(const api::EditResult& result, const api::EditTarget& target, bool is_preview) {
  std::vector<std::string> fates;
  for (const auto& [count, fate] : {std::pair(result.changed, is_preview ? "would be changed" : "changed"),
                                    {result.deleted, is_preview ? "would be deleted" : "deleted"},
                                    {result.unchanged, "unchanged"}}) {
    if (count > 0) fates.push_back(WithCommas(count) + ' ' + fate);
  }
  std::string text =
      fmt::format("{}{} selected{}{}.\n", result.batch ? fmt::format("Batch {}: ", *result.batch) : "",
                  Counted(result.selected, "record"), fates.empty() ? "" : "; ", Join(fates, ", "));
  if (result.passed_over > 0)
    text += Counted(result.passed_over, "row") +
            " passed over, for want of a value, a place or one right correction.\n";
  if (result.changed > 0) {
    const std::string mended = FindingsPhrase(result.mended, "");
    const std::string made = FindingsPhrase(result.made, "new ");
    text += fmt::format("This mends {}, and makes {}.\n", mended.empty() ? "no findings" : mended,
                        made.empty() ? "no new ones" : made);
  }
  if (result.written)
    text += fmt::format("{} written{}.\n", Counted(*result.written, "record"),
                        target.path == "-" ? "" : " to " + Printable(target.path));
  if (result.batch)
    return text + fmt::format("To take it back: marcsift undo {} {}\n",
                              Printable(ShellQuoted(target.source.path)), *result.batch);
  return result.changed + result.deleted == 0 && !is_preview ? text + "Nothing was changed.\n" : text;
}

}  // namespace marcsift::cli
