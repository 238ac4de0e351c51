#include "marcsift/catalog.h"

#include "api/session.h"
#include "marcsift/api.h"
#include "query/wording/understand.h"

namespace marcsift {

namespace {

Context Noting(std::vector<std::string>& notes) {
  return {.on_note = [&notes](NoteKind /*kind*/, const std::string& text) { notes.push_back(text); }};
}

// These functions take a store, and no MARC file in its place.
api::Source StoreAt(const std::string& path) {
  store::RequireStore(path);
  return {path};
}

}  // namespace

ImportSummary Import(const std::string& store, const std::vector<std::string>& files,
                     const ImportOptions& options) {
  ImportSummary summary;
  const Context context{.on_note = [&summary](NoteKind kind, const std::string& text) {
    if (kind == NoteKind::kRemark) summary.notes.push_back(text);
  }};
  const api::ImportResult result = api::Import(
      {.store = store,
       .files = files,
       .reading = {.profile = {.profile = options.profile, .profiles = options.profiles}},
       .dry_run = options.dry_run,
       .match = options.match,
       .protect = options.protect,
       .on_set_aside = [&summary](const SetAside& record) { summary.set_aside.push_back(record); }},
      context);
  return {result.batch,
          result.added,
          result.replaced,
          result.unchanged,
          result.skipped,
          result.deleted,
          std::move(summary.set_aside),
          std::move(summary.notes)};
}

Answer Count(const std::string& store, const std::string& question) {
  Answer answer;
  answer.count = api::Query({StoreAt(store), question}, Noting(answer.notes)).rows;
  return answer;
}

Answer ForEachRow(const std::string& store, const std::string& question,
                  const std::function<void(const Row&)>& visit) {
  Answer answer;
  Context context = Noting(answer.notes);
  context.threads = 1;  // With more, the rows would come on other threads.
  answer.count = api::Query({StoreAt(store), question, api::RowTarget{.on_row = visit}}, context).rows;
  return answer;
}

Answer ForEachRecord(const std::string& store, const std::string& question,
                     const std::function<void(const Record&)>& visit) {
  Answer answer;
  answer.count = api::Records({StoreAt(store), question, visit}, Noting(answer.notes)).records;
  return answer;
}

Answer Export(const std::string& store, const std::string& question, const std::string& path) {
  if (api::RecordFormatOf(path).empty())
    throw Error(ErrorKind::kRequest, {path},
                "the name must end in that of a format, such as .mrc, .mrk or .xml");
  // To the operation, no question means all records.
  if (question.empty()) query::Understand(question);
  Answer answer;
  answer.count = api::Export({StoreAt(store), question, path}, Noting(answer.notes)).written;
  return answer;
}

}  // namespace marcsift
