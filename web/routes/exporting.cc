// Each of these writes a file, and says where to fetch it.
#include "marcsift/api/batches.h"
#include "marcsift/api/diff.h"
#include "marcsift/api/export.h"
#include "marcsift/api/query.h"
#include "marcsift/api/report.h"
#include "web/call.h"

namespace marcsift::web {
namespace {

// One file to be written, in the format that the request names.
struct Delivery {
  Delivery(Call& call, const std::string& stem, const std::string& usual_format)
      : file(call.NewResult()),
        format(call.arguments.Text("format").empty() ? usual_format : call.arguments.Text("format")),
        name(stem + '.' + (format == "table" || format == "text" ? "txt" : format)) {}

  api::RowTarget Rows() const { return {format, file->path()}; }
  Json Reply(const Call& call, CommandLine command) const {
    return call.Offer(file, name).Add("command", command.Option("-o", name).text());
  }

  std::shared_ptr<ResultFile> file;
  std::string format;
  std::string name;
};

Json ExportRows(Call& call) {
  const Delivery delivery(call, "rows", "xlsx");
  const api::QueryRequest request{call.Source(), call.arguments.Text("question"), delivery.Rows()};
  const std::int64_t rows = api::Query(request, call.context).rows;
  return delivery
      .Reply(call, call.Command("query")
                       .Word(request.question)
                       .Option("--authorities", request.source.reading.authorities))
      .Add("written", rows);
}

Json ExportRecords(Call& call) {
  const Delivery delivery(call, "records", "mrc");
  const Arguments& given = call.arguments;
  const api::ExportRequest request{call.Source(),      given.Text("question"),        delivery.file->path(),
                                   delivery.format,    given.Text("output_encoding"), given.Texts("keep"),
                                   given.Texts("drop")};
  const api::ExportResult result = api::Export(request, call.context);
  CommandLine command = call.Command("export");
  command.Word(request.question)
      .Option("--authorities", request.source.reading.authorities)
      .Option("--output-encoding", request.output_encoding)
      .Option("--keep", request.keep)
      .Option("--drop", request.drop)
      .Option("--format", api::RecordFormatOf(delivery.name) == delivery.format ? "" : delivery.format);
  return delivery.Reply(call, command).Add("written", result.written).Add("left_out", result.left_out);
}

Json ExportDifferences(Call& call) {
  const Delivery delivery(call, "differences", "xlsx");
  const api::DiffRequest request{call.bench.store, call.arguments.Text("batch"), delivery.Rows()};
  api::Diff(request, call.context);
  return delivery.Reply(call, call.Command("diff").Word(request.batch));
}

Json ExportChange(Call& call) {
  const Delivery delivery(call, "preview", "xlsx");
  api::EditRequest request = EditRequestOf(call);
  request.target.dry_run = true;
  request.target.list = delivery.Rows();
  api::Edit(request, call.context);
  return delivery.Reply(call, EditCommandOf(call, request).Flag("--dry-run --list", true));
}

Json ExportSetAside(Call& call) {
  const Delivery delivery(call, "set-aside", "xlsx");
  api::Batches({call.bench.store, delivery.Rows(), true}, call.context);
  return delivery.Reply(call, call.Command("batches").Flag("--set-aside", true));
}

Json ExportReport(Call& call) {
  const Delivery delivery(call, "report", "html");
  api::ReportRequest request{
      .source = {call.bench.store}, .batch = call.arguments.Text("batch"), .path = delivery.file->path()};
  request.how_to_export = [&call](const std::string& question, const std::string& file) {
    return call.Command("export").Word(question).Option("-o", file).text();
  };
  request.how_to_fix = [&call](const std::string& rule, const std::string& question, bool /*is_store*/) {
    return call.Command("fix").Word(question).Option("--rule", rule).Flag("--dry-run", true).text();
  };
  api::Report(request, call.context);
  return delivery.Reply(call, call.Command("report").Option("--batch", request.batch));
}

}  // namespace

std::vector<Route> ExportingRoutes() {
  std::vector<std::string> of_change = EditMembers();
  of_change.emplace_back("format");
  return {{"export/rows", ExportRows, {"question", "format", "authorities"}},
          {"export/records",
           ExportRecords,
           {"question", "format", "output_encoding", "keep", "drop", "authorities"}},
          {"export/differences", ExportDifferences, {"batch", "format"}},
          {"export/change", ExportChange, of_change},
          {"export/set-aside", ExportSetAside, {"format"}},
          {"export/report", ExportReport, {"batch"}}};
}

}  // namespace marcsift::web
