#include "marcsift/api/report.h"

#include <fmt/format.h>

#include <filesystem>

#include "api/open_source.h"
#include "base/io/file_source.h"
#include "base/text/strings.h"
#include "base/text/utc_time.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "cluster/address.h"
#include "output/reports/report.h"
#include "store/batches.h"

namespace marcsift::api {

namespace {

std::string TitleOf(const ReportRequest& request) {
  if (!request.title.empty()) return request.title;
  if (request.source.path == kStandardStream) return "Standard input";
  if (store::IsRemote(request.source.path)) return cluster::ParseAddress(request.source.path).database;
  const std::string name = std::filesystem::path(request.source.path).filename().string();
  return name.empty() ? request.source.path : name;
}

void RequireWebPage(const std::string& path, const Sink& sink) {
  if (path.empty() && sink.terminal_width)
    throw BadRequest("a report is a web page",
                     {"name a file for it, as in " + NameOfSetting("path", "report.html")});
  const std::string extension = ToLower(std::filesystem::path(path).extension().string());
  if (extension.empty() || extension == ".html" || extension == ".htm") return;
  throw Error(ErrorKind::kRequest, {path}, "a report is a web page, so its name ends in .html",
              {fmt::format("for rows, use {} or {}", NameOfOperation("stats"), NameOfOperation("check"))});
}

}  // namespace

ReportResult Report(const ReportRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    session.Reads(request.audit_file);
    RefuseEarly(session, request.source, request.path);
    RequireWebPage(request.path, context.sink);
    const std::vector<query::NamedQuestion> audit = request.audit_file.empty()
                                                        ? std::vector<query::NamedQuestion>()
                                                        : query::ReadAudit(request.audit_file);
    std::vector<query::NamedQuestion> questions = audit;
    if (!request.question.empty()) questions.push_back({.question = request.question});
    OpenSource source(session, request.source, questions, {marc::TagSet::Every(), true, false});

    output::ReportOptions options{
        .title = TitleOf(request),
        .about = fmt::format("Made on {} by marcsift " MARCSIFT_VERSION, UtcToday()),
        .export_command = request.how_to_export};
    if (!options.export_command) {
      options.export_command = [&request](const std::string& question, const std::string& file) {
        return fmt::format("export {} to {}", ShellQuoted(question), ShellQuoted(file)) + " from " +
               request.source.path;
      };
    }
    options.fix_command = [&](const std::string& rule, const std::string& question) {
      if (request.how_to_fix) return request.how_to_fix(rule, question, source.is_store());
      return fmt::format("fix {} in {}{}", rule.empty() ? "what takes no judgment" : rule,
                         question.empty() ? "" : ShellQuoted(question) + " of ", request.source.path);
    };
    if (!request.question.empty()) options.subset.Narrow(source.engine(), source.Ask(request.question));
    if (!request.batch.empty())
      options.subset.NarrowToBatch(store::FindBatch(source.engine().store(), request.batch).id);
    for (const query::NamedQuestion& named : audit)
      options.audit.emplace_back(named, source.Ask(named.question, named.origin));

    session.Writes(request.path);
    Output page(request.path, context.sink);
    const std::int64_t records = output::WriteReport(source.engine(), options, page);
    page.Finish();
    return ReportResult{records, source.set_aside()};
  });
}

}  // namespace marcsift::api
