#include "api/samples.h"

#include <algorithm>

#include "base/text/utf8.h"
#include "edit/marks.h"

namespace marcsift::api {

namespace {

// Past this many lines, looking for their likenesses would take longer than reading them.
constexpr std::size_t kMostLinesPaired = 60;

EditSample::Line MarkedLine(const EditSample::Line& line, const std::vector<edit::Stretch>& stretches) {
  EditSample::Line marked = line;
  for (const edit::Stretch& stretch : stretches) marked.marks.emplace_back(stretch.begin, stretch.end);
  return marked;
}

}  // namespace

EditSample SampleOf(const batch::RecordChange& change) {
  EditSample sample{change.id, change.control_number, change.title, change.fate == store::Fate::kDeleted};
  sample.is_added = change.fate == store::Fate::kAdded;
  if (sample.is_deleted) return sample;
  std::vector<EditSample::Line> lines;
  for (const batch::RecordChange::Line& line : change.lines)
    lines.push_back({line.is_added, Printable(line.text)});
  std::vector<std::optional<std::size_t>> successors(lines.size());
  std::vector<bool> is_successor(lines.size());
  for (std::size_t i = 0; i < lines.size() && lines.size() <= kMostLinesPaired; ++i) {
    std::size_t best = 0;
    for (std::size_t j = 0; j < lines.size() && !lines[i].is_added; ++j) {
      if (!lines[j].is_added || is_successor[j]) continue;
      const std::size_t shared = edit::MarkDifferences(lines[i].text, lines[j].text).shared_bytes;
      const bool is_alike = change.lines[i].tag == change.lines[j].tag ||
                            3 * shared > 2 * std::max(lines[i].text.size(), lines[j].text.size());
      if (!is_alike || shared <= best) continue;
      best = shared;
      successors[i] = j;
    }
    if (const std::optional<std::size_t> successor = successors[i]) is_successor[*successor] = true;
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (const std::optional<std::size_t> successor = successors[i]) {
      const edit::Marks marks = edit::MarkDifferences(lines[i].text, lines[*successor].text);
      sample.lines.push_back(MarkedLine(lines[i], marks.removed));
      sample.lines.push_back(MarkedLine(lines[*successor], marks.added));
    } else if (!is_successor[i]) {
      sample.lines.push_back(lines[i]);
    }
  }
  return sample;
}

}  // namespace marcsift::api
