// Leads each request through the gate to a page, a file or a route.
#include "web/workbench.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/io/platform.h"
#include "base/io/url.h"
#include "base/text/strings.h"
#include "marcsift/api/status.h"
#include "web/call.h"
#include "web/gate.h"
#include "web/jobs.h"
#include "web/page_files.h"
#include "web/refusal.h"

namespace marcsift::web {
namespace {

constexpr std::uint16_t kUsualPort = 2709;
constexpr std::size_t kLargestJson = std::size_t{4} << 20U;

using NamedText = std::pair<std::string_view, std::string_view>;

constexpr NamedText kProtections[] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri "
     "'none'; "
     "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "no-referrer"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cross-Origin-Opener-Policy", "same-origin"},
    {"Cache-Control", "no-store"}};

constexpr NamedText kMediaTypes[] = {{".html", "text/html; charset=utf-8"},
                                     {".css", "text/css; charset=utf-8"},
                                     {".js", "text/javascript; charset=utf-8"},
                                     {".svg", "image/svg+xml"}};

void RequireMethod(const HttpRequest& request, std::string_view method) {
  if (request.method != method)
    throw Refusal(HttpStatus::kMethodNotAllowed, fmt::format("this address takes {}", method));
}

HttpResponse PageNamed(std::string_view name) {
  const auto files = PageFiles();
  const auto file = std::ranges::find(files, name.empty() ? "index.html" : name, &PageFile::name);
  if (file == files.end()) throw Refusal(HttpStatus::kNotFound, "there is no such page");
  const auto* type = std::ranges::find_if(
      kMediaTypes, [&file](const NamedText& entry) { return file->name.ends_with(entry.first); });
  return {.type = type->second, .body = std::string(file->content)};
}

std::string JsonBodyOf(const HttpRequest& request) {
  std::string body;
  std::array<char, 16'384> block{};
  while (request.content_length.value_or(body.size()) <= kLargestJson) {
    const std::size_t size = request.read(block);
    if (size == 0) return body;
    body.append(block.data(), size);
  }
  throw Refusal(HttpStatus::kTooLarge, "a request may have up to 4 MiB",
                {"upload a long list, and name it after `in file`"});
}

class Dispatcher {
 public:
  Dispatcher(Bench& bench, Gate& gate) : bench_(bench), gate_(gate) {
    for (const auto routes : {OverviewRoutes, AskingRoutes, RecordRoutes, ChangingRoutes, LoadingRoutes,
                              HistoryRoutes, ExportingRoutes})
      std::ranges::move(routes(), std::back_inserter(routes_));
  }

  HttpResponse Answer(const HttpRequest& request) {
    HttpResponse response;
    try {
      response = Dispatch(request);
    } catch (const std::exception& failure) {
      response = ResponseTo(failure);
    }
    for (const auto& [name, value] : kProtections) response.headers.emplace_back(name, value);
    return response;
  }

  Jobs& jobs() { return jobs_; }

 private:
  HttpResponse Dispatch(const HttpRequest& request) {
    gate_.RequireOwnSite(request);
    std::string_view path = request.path();
    if (!ConsumePrefix(path, "/api/")) {
      RequireMethod(request, "GET");
      return PageNamed(Slice(path, 1));
    }
    if (path == "visit") {
      RequireMethod(request, "POST");
      return {.body =
                  Json::Object({{"token", gate_.Redeem(ParameterOf(request.target, "code").value_or(""))}})
                      .text()};
    }
    gate_.RequireToken(request);
    if (path == "uploads") return Upload(request);
    if (ConsumePrefix(path, "downloads/")) return Download(request, path);
    if (ConsumePrefix(path, "jobs/")) return FollowJob(request, std::string(path));
    const auto route = std::ranges::find(routes_, path, &Route::name);
    if (route == routes_.end()) throw Refusal(HttpStatus::kNotFound, "there is no such route");
    if (request.method != "GET" || !route->members.empty()) RequireMethod(request, "POST");
    Call call(bench_, Arguments(JsonBodyOf(request), route->members));
    Jobs::Job job(jobs_, request.header("Job").value_or(NewSecret()));
    job.Follow(call.context);
    Json reply = route->answer(call);
    return {.body = reply.Add("notes", call.notes).text()};
  }

  HttpResponse Upload(const HttpRequest& request) {
    RequireMethod(request, "PUT");
    const std::string name = ParameterOf(request.target, "name").value_or("");
    bench_.folder.Receive(name, request);
    return {.body = Json::Object({{"name", name}}).text()};
  }

  HttpResponse Download(const HttpRequest& request, std::string_view id) const {
    RequireMethod(request, "GET");
    const WorkFolder::Download download = bench_.folder.FindDownload(id);
    return {.type = "application/octet-stream",
            .file = download.file->path(),
            .headers = {
                {"Content-Disposition", "attachment; filename*=UTF-8''" + PercentEncoded(download.name)}}};
  }

  HttpResponse FollowJob(const HttpRequest& request, const std::string& name) {
    if (request.method == "DELETE") {
      jobs_.Cancel(name);
      return {.body = "{}"};
    }
    RequireMethod(request, "GET");
    const std::optional<Progress> found = jobs_.ProgressOf(name);
    const Progress progress = found.value_or(Progress());
    return {.body = Json::Object({{"is_running", found.has_value()},
                                  {"records", progress.records},
                                  {"done", progress.bytes},
                                  {"total", progress.total_bytes}})
                        .text()};
  }

  Bench& bench_;
  Gate& gate_;
  Jobs jobs_;
  std::vector<Route> routes_;
};

std::unique_ptr<HttpServer> Listen(std::optional<std::uint16_t> port) {
  try {
    return std::make_unique<HttpServer>(port.value_or(kUsualPort));
  } catch (const Error&) {
    if (port) throw;
    return std::make_unique<HttpServer>(0);
  }
}

// Finds at the start what would make every request fail.
void RequireServable(const Options& options) {
  const std::filesystem::path folder = std::filesystem::path(FullPath(options.store)).parent_path();
  try {
    if (!api::Status({options.store}, {.wait_seconds = options.wait_seconds}).state.empty()) return;
  } catch (const Error& failure) {
    if (api::RecordFormatOf(options.store).empty()) throw;
    throw Error(failure.kind(), failure.place(), failure.reason(),
                {"the store comes first, as in: marcsift serve catalog.db records.mrc"});
  }
  if (options.is_read_only)
    throw Error(ErrorKind::kInput, {options.store},
                api::IsAddress(options.store) ? "no such catalog" : "no such file");
  if (!api::IsAddress(options.store) && !std::filesystem::is_directory(folder))
    throw Error(ErrorKind::kOutput, {options.store}, "cannot be written: no such folder");
}

}  // namespace

void Serve(const Options& options, const std::atomic<bool>& stops,
           const std::function<void(const Addresses&)>& on_ready) {
  RequireServable(options);
  // The bench makes its own folder the current one.
  std::vector<std::string> files(options.files.size());
  std::ranges::transform(options.files, files.begin(), FullPath);
  Bench bench{options, api::IsAddress(options.store) ? options.store : FullPath(options.store)};
  for (const std::string& file : files) bench.folder.Adopt(file);
  std::unique_ptr<HttpServer> server = Listen(options.port);
  Gate gate(server->port());
  Dispatcher dispatcher(bench, gate);
  const HttpServer::Handler handle = [&dispatcher](const HttpRequest& request) {
    return dispatcher.Answer(request);
  };
  // It ends before all that its threads use.
  const std::unique_ptr<HttpServer> running = std::move(server);
  on_ready({gate.AddressWithToken(), gate.AddressForOneVisit()});
  running->Run(handle, stops);
  dispatcher.jobs().CancelAll();
}

}  // namespace marcsift::web
