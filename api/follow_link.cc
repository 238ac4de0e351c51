#include <fmt/format.h>

#include <algorithm>

#include "api/session.h"
#include "base/text/strings.h"
#include "marc/headings.h"
#include "marc/links.h"
#include "marc/text/unicode.h"
#include "marcsift/api/show.h"
#include "query/language/lexer.h"

namespace marcsift::api {
namespace {

// Selects every record that the link finds, and perhaps a few more.
std::string CandidatesOfLink(std::string_view link, const std::optional<std::string>& normalized) {
  const auto test = [](std::string_view place, std::string_view value) {
    const bool has_letters = !marc::TrimPunctuation(marc::Fold(value)).empty();
    return fmt::format("{} {} {}", place, has_letters ? "like" : "=", query::InQuotes(value));
  };
  std::vector<std::string> tests{test("001", link), test("035$a", link)};
  if (const std::size_t end = link.find(')'); link.starts_with('(') && end != std::string_view::npos)
    tests.push_back(test("001", link.substr(end + 1)));
  if (normalized) {
    tests.push_back(fmt::format("{} = {}", normalized->starts_with("(DLC)") ? "lccn" : "oclc",
                                query::InQuotes(normalized->substr(normalized->find(')') + 1))));
  }
  return "records where " + Join(tests, " or ");
}

}  // namespace

std::vector<std::int64_t> FollowLink(const FollowLinkRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    const std::unique_ptr<query::Engine> engine = session.MakeEngine(*store);
    const std::string link = marc::ToNfc(Trim(request.link));
    const std::optional<std::string> normalized = marc::NormalizedLink(link);
    const auto is_found = [&](const marc::Record& record) {
      if (request.tag == query::kHoldingsLinkTag.text())
        return marc::KindOf(record) == marc::Kind::kBibliographic && marc::ControlNumber(record) == link;
      const std::vector<std::string> targets = marc::LinkTargetsOf(record);
      return std::ranges::binary_search(targets, link) ||
             (normalized && std::ranges::binary_search(targets, *normalized));
    };
    const query::RecordSet candidates =
        engine->SelectRecords(engine->Prepare(CandidatesOfLink(link, normalized)));
    std::vector<std::int64_t> ids;
    for (store::RecordId id = 1; id < std::ssize(candidates); ++id) {
      const marc::Record* record =
          candidates[static_cast<std::size_t>(id)] ? engine->connection().fetcher().Normalized(id) : nullptr;
      if (record != nullptr && is_found(*record)) ids.push_back(id);
    }
    return ids;
  });
}

}  // namespace marcsift::api
