#include "api/authorities.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/open_source.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "marc/authority/authority_index.h"
#include "store/remote.h"

namespace marcsift::api {
namespace {

constexpr store::RecordId kAuthoritiesAtOnce = 4096;
constexpr std::int64_t kAmbiguousNamed = 20;

query::RecordSet AuthorityRecordsIn(query::Engine& engine) {
  return engine.SelectRecords(query::Resolve(R"(records where kind = "authority")"));
}

void AddAuthorities(query::Engine& engine, marc::AuthorityIndex& index) {
  using Part = marc::AuthorityIndex::Part;
  const query::RecordSet is_authority = AuthorityRecordsIn(engine);
  engine.ForEachWindow<Part>(
      kAuthoritiesAtOnce,
      [&is_authority](query::Connection& connection, query::Window window) {
        Part part;
        const auto at = [&](store::RecordId id) {
          return is_authority.begin() + std::min(id, std::ssize(is_authority));
        };
        if (std::find(at(window.first), at(window.last + 1), true) == at(window.last + 1)) return part;
        store::ExpectRecords(connection.db(), &is_authority, window.first, window.last);
        for (const auto& [id, where] : connection.fetcher().LocateAll(window.first, window.last)) {
          if (*at(id)) part.Add(connection.fetcher().Fetch(where).record);
        }
        return part;
      },
      [&index](Part part) {
        index.Append(std::move(part));
        return true;
      });
}

Error NoAuthorities(const std::string& path) {
  const std::string what = "established authority records (008/09 a or f, and not deleted)";
  if (!path.empty()) return {ErrorKind::kRequest, {path}, "this has no " + what};
  return {ErrorKind::kQuestion,
          {},
          "headings cannot be tested, since there are no " + what,
          {fmt::format("load some into the same store, or name a store or file of them with {}",
                       NameOfSetting("authorities", "SOURCE"))}};
}

// The change's question, for those of its rows or of its records' fields that are ambiguous.
query::ResolvedQuestion AmbiguousAmong(query::ResolvedQuestion selection) {
  query::Question& question = selection.question;
  question.row_tags = question.row_tags.value_or(TagsOfHeadings());
  const query::Question ambiguous =
      query::Resolve(
          fmt::format("all {} ambiguous show id, 001, field, candidates", question.row_tags->ToString()))
          .question;
  query::AllOf both{{*ambiguous.filter}};
  if (question.filter) both.tests.push_back(*question.filter);
  question.filter = std::make_shared<const query::Test>(query::Test{std::move(both)});
  question.show = ambiguous.show;
  return selection;
}

}  // namespace

std::int64_t LoadAuthorities(Session& session, const std::vector<std::string>& named, query::Engine* own) {
  const auto index = std::make_shared<marc::AuthorityIndex>();
  std::int64_t set_aside = 0;
  for (const std::string& path : named) {
    OpenSource source(session, {path}, {});
    set_aside += source.set_aside();
    const std::size_t before = index->size();
    AddAuthorities(source.engine(), *index);
    if (index->size() == before) throw NoAuthorities(path);
  }
  if (named.empty() && own != nullptr) AddAuthorities(*own, *index);
  if (index->size() == 0) throw NoAuthorities("");
  if (!named.empty() && own != nullptr) {
    const query::RecordSet unused = AuthorityRecordsIn(*own);
    if (std::find(unused.begin(), unused.end(), true) != unused.end()) {
      session.Remark(fmt::format(
          "only the authorities that {} names are used, and not the source's own unless it names that too",
          NameOfSetting("authorities")));
    }
  }
  index->Finish();
  session.lists()->UseAuthorities(index);
  return set_aside;
}

marc::TagSet TagsOfHeadings() { return marc::TagSet::Parse("1XX,5XX,6XX,7XX,8XX").value(); }

void RemarkOnAmbiguousVariants(const Session& session, const edit::Changes& changes, query::Engine& engine) {
  const auto authorizes = [](const query::Action& action) {
    return std::holds_alternative<query::Authorize>(action.what);
  };
  std::int64_t count = 0;
  for (const query::Change& change : changes.list()) {
    if (std::ranges::none_of(change.actions, authorizes)) continue;
    const query::Listing listing = query::Engine::RowsOf(AmbiguousAmong(change.selection));
    engine.ForEachRow(
        listing, std::nullopt, [] {},
        [&](const query::Row& row) {
          if (++count > kAmbiguousNamed) return true;
          session.Remark(Printable(
              fmt::format("id {} (001 {}): {} is left alone, since it leads to several headings: {}",
                          row[0].text, row[1].text, row[2].text, row[3].text)));
          return true;
        });
  }
  if (count <= kAmbiguousNamed) return;
  session.Remark(
      fmt::format("so are {} more; to list them, ask: all {} ambiguous show 001, field, candidates",
                  WithCommas(count - kAmbiguousNamed), TagsOfHeadings().ToString()));
}

}  // namespace marcsift::api
