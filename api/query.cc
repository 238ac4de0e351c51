#include "marcsift/api/query.h"

#include <fmt/format.h>

#include <algorithm>

#include "api/open_source.h"
#include "api/plain_values.h"
#include "api/row_output.h"
#include "base/io/file_source.h"
#include "base/text/strings.h"
#include "base/vocabulary.h"
#include "query/language/plain_words.h"

namespace marcsift::api {

namespace {

// How the question was read, as SQL comments, and then its SQL: for the rows, or for their count.
std::string Explanation(query::Engine& engine, const query::Question& question, bool is_count) {
  const query::Sql sql =
      (is_count ? query::CountSql : query::RowsSql)(question, query::Coverage::kWholeStore);
  return fmt::format("-- {}\n\n{};\n", ReplaceAll(query::InPlainWords(question), "\n", "\n-- "),
                     engine.Explain(sql));
}

void WriteLines(const Session& session, const std::string& path, const std::vector<std::string>& lines) {
  Output output(path, session.context().sink);
  for (const std::string& line : lines) output.Write(line + '\n');
  output.Finish();
}

}  // namespace

QueryResult Query(const QueryRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    if (request.rows) RefuseEarly(session, request.source, request.rows->path);
    const bool lists_rows = request.rows && !request.count;
    OpenSource source(session, request.source, {{.question = request.question}},
                      {.tags = {}, .findings = false, .arrivals = false, .texts = lists_rows});
    query::Engine& engine = source.engine();
    const query::ResolvedQuestion question =
        request.explain ? engine.Prepare(request.question) : source.AskWithLimit(request.question);
    session.Writes(request.unmatched);
    RowOutput rows(session, request.rows.value_or(RowTarget{.on_row = [](const Row&) {}}));
    if (!request.unmatched.empty()) WriteLines(session, request.unmatched, source.unmatched());

    QueryResult result{.unit = UnitOf(question.question), .set_aside = source.set_aside()};
    if (request.explain) {
      for (const std::string& note : question.notes) session.Remark(note);
      const query::Wording wording = question.wording.value_or(query::Wording());
      for (const query::Wording::OtherReading& other : wording.others)
        session.Remark(fmt::format("for {}, ask: {}", other.sense, other.question));
      result.explanation = Explanation(engine, question.question, request.count);
      rows.output().Write(result.explanation);
    } else if (lists_rows) {
      std::optional<std::int64_t> limit = request.limit;
      if (question.wording && question.wording->limit)
        limit = std::min(*question.wording->limit, limit.value_or(*question.wording->limit));
      if (question.wording && question.wording->asks_how_many && !request.count_past_limit)
        session.Remark(NameOfSetting("count") + " gives just the number");
      result.rows = output::WriteRows(engine, query::Engine::RowsOf(question), rows.writer(), limit,
                                      request.rows->path.empty() || request.rows->path == kStandardStream);
      if (request.count_past_limit && result.rows == request.limit) result.rows = engine.Count(question);
    } else {
      result.rows = engine.Count(question);
      rows.output().Write(fmt::format("{}\n", result.rows));
    }
    rows.Finish();
    return result;
  });
}

}  // namespace marcsift::api
