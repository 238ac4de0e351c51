#include "marcsift/api/harvest.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "api/harvested_pages.h"
#include "api/session.h"
#include "base/error.h"
#include "base/io/file_source.h"
#include "base/io/url.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "import/harvest/protocols.h"

namespace marcsift::api {
namespace {

using import::DayEnd;
using import::HarvestOai;
using import::HarvestSru;
using import::Server;
using import::Spool;

constexpr std::int64_t kUsualTimeout = 300;
constexpr std::int64_t kUsualRetries = 3;
constexpr std::size_t kMostReplyBytes = std::size_t{256} << 20U;

// People copy an address from their browser, with a request in it. Its parts become the settings.
constexpr std::pair<std::string_view, std::string HarvestRequest::*> kSettingsInUrl[] = {
    {"set", &HarvestRequest::set},    {"metadataPrefix", &HarvestRequest::prefix},
    {"from", &HarvestRequest::since}, {"until", &HarvestRequest::until},
    {"query", &HarvestRequest::sru},  {"recordSchema", &HarvestRequest::prefix}};

HarvestRequest WithSettingsOfUrl(HarvestRequest request) {
  for (const auto& [name, setting] : kSettingsInUrl) {
    if ((request.*setting).empty()) request.*setting = ParameterOf(request.url, name).value_or("");
    request.url = WithoutParameter(request.url, name);
  }
  for (const std::string_view name : {"verb", "resumptionToken", "operation", "startRecord"})
    request.url = WithoutParameter(request.url, name);
  return request;
}

std::string TimeSetting(std::string_view name, const std::string& value, DayEnd end) {
  const std::optional<std::string> time = import::UtcTime(value, end);
  if (time || value.empty()) return time.value_or("");
  throw BadRequest(
      fmt::format("{} takes a day such as 2026-01-31, or a time such as 2026-01-31T12:00:00Z, not {}",
                  NameOfSetting(name), Quoted(value)));
}

class HarvestRun {
 public:
  HarvestRun(HarvestRequest request, Session& session)
      : request_(std::move(request)),
        session_(session),
        saves_(!request_.path.empty() || !request_.format.empty()),
        since_(TimeSetting("since", request_.since, DayEnd::kStart)),
        until_(TimeSetting("until", request_.until, DayEnd::kEnd)),
        harvest_{WithoutSecrets(request_.url), request_.set, request_.sru.empty() ? "marc21" : ""} {}

  HarvestResult Run() {
    RequireSoundSettings();
    Rehearse();
    const std::string& target = saves_ ? request_.path : request_.load.store;
    const bool is_resumable = !request_.load.dry_run && target != kStandardStream &&
                              (!std::filesystem::exists(target) || std::filesystem::is_regular_file(target));
    Spool spool(is_resumable ? target : "",
                fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n{}", harvest_.url, request_.sru, request_.set,
                            request_.prefix, since_, until_, request_.load.again));
    try {
      Gather(spool);
      HarvestResult result = Deliver(spool, session_.context(), false);
      spool.Clear();
      return result;
    } catch (const Error& failure) {
      if (!spool.is_kept()) throw;
      std::vector<std::string> hints = failure.hints();
      hints.push_back(
          fmt::format("nothing was changed; the {} so far {} in {}, and the same harvest goes on from there",
                      Counted(spool.bookmark().records, "record"),
                      spool.bookmark().records == 1 ? "is" : "are", Printable(spool.folder().string())));
      throw Error(failure.kind(), failure.place(), failure.reason(), std::move(hints));
    }
  }

 private:
  void RequireSoundSettings() {
    const ImportRequest& load = request_.load;
    if (!IsWebAddress(request_.url))
      throw Error(ErrorKind::kRequest, {harvest_.url}, "a server's address starts with http:// or https://");
    session_.Require(harvest_.url, FileUse::kRead);
    session_.Reads(request_.ca_file);
    if (!saves_ && load.store.empty())
      throw BadRequest(fmt::format("name a store to load into, or a file with {}", NameOfSetting("path")));
    if (!request_.sru.empty() && !(request_.set + since_ + until_).empty()) {
      throw BadRequest(fmt::format("{}, {} and {} are for OAI-PMH; with {}, the query selects the records",
                                   NameOfSetting("set"), NameOfSetting("since"), NameOfSetting("until"),
                                   NameOfSetting("sru")));
    }
    if (!until_.empty() && since_ > until_)
      throw BadRequest(fmt::format("{} is after {}", NameOfSetting("since"), NameOfSetting("until")));
    if (request_.timeout.value_or(1) <= 0 || request_.retries.value_or(0) < 0)
      throw BadRequest(fmt::format("{} takes seconds above 0, and {} a number from 0",
                                   NameOfSetting("timeout"), NameOfSetting("retries")));
    if (!load.files.empty() || !load.reading.from.empty() || !load.reading.record_template.empty())
      throw BadRequest(fmt::format("{} and {} are for files, and a harvest has none", NameOfSetting("from"),
                                   NameOfSetting("record_template")));
    const bool has_load_options = !load.match.empty() || load.on_match || load.on_miss ||
                                  !load.protect.empty() || !load.add.empty() || !load.reject.empty() ||
                                  load.delete_matches || load.only_newer || load.join || load.dry_run;
    if (saves_ && has_load_options) {
      throw BadRequest(
          fmt::format("{} saves the records and loads nothing, so it takes none of the options for matching, "
                      "adding, rejecting or a dry run",
                      NameOfSetting("path")));
    }
  }

  // Finds any mistake in the options before the server is asked, by a quiet run on no records.
  void Rehearse() {
    if (saves_) session_.Writes(request_.path);
    if (!saves_ && !request_.load.dry_run) session_.Changes(request_.load.store);
    const Spool empty("", "");
    Deliver(empty,
            {.threads = 1,
             .wait_seconds = session_.context().wait_seconds,
             .sink = {[](std::string_view) {}, [] {}},
             .may_use = session_.context().may_use},
            true);
  }

  void Gather(Spool& spool) {
    Server server(request_.url, {{request_.timeout.value_or(kUsualTimeout), kMostReplyBytes, request_.ca_file,
                                  session_.context().cancelled},
                                 request_.retries.value_or(kUsualRetries),
                                 [this](const std::string& note) { session_.Remark(note); }});
    if (spool.bookmark().pages > 0)
      session_.Remark(fmt::format("going on after the {} that this harvest had when it stopped",
                                  Counted(spool.bookmark().records, "record")));
    ProgressReport progress(session_);
    progress.Report({});
    spool.on_page = [&progress](const import::Bookmark& place) {
      progress.Report({place.records, static_cast<std::uint64_t>(place.records),
                       static_cast<std::uint64_t>(place.total)});
    };
    if (!request_.sru.empty()) {
      HarvestSru(server, request_.sru, request_.prefix, spool);
    } else {
      HarvestOai(server,
                 {request_.set, request_.prefix, [this](const std::string& prefix) { return Since(prefix); },
                  until_},
                 spool);
      SetMark(spool.bookmark());
    }
    if (spool.bookmark().records == 0) session_.Remark("the server has no records for this request");
  }

  std::optional<store::HarvestMark> LastMark(const std::string& prefix) {
    harvest_.prefix = prefix;
    if (request_.load.again || !store::IsDatabaseFile(request_.load.store)) return std::nullopt;
    return store::LastMark(*session_.OpenStore(request_.load.store), harvest_);
  }

  std::string Since(const std::string& prefix) {
    const std::optional<store::HarvestMark> last = LastMark(prefix);
    if (!since_.empty() || !last) return since_;
    if (!until_.empty() && last->time > until_) {
      throw BadRequest(fmt::format("batch {} has harvested up to {}, which is after {}", last->batch,
                                   last->time, NameOfSetting("until")),
                       {fmt::format("to take an earlier span, give {} too", NameOfSetting("since"))});
    }
    session_.Remark(fmt::format("taking what changed since {}, when batch {} was harvested; {} takes all",
                                last->time, last->batch, NameOfSetting("again")));
    return last->time;
  }

  void SetMark(const import::Bookmark& end) {
    const std::optional<store::HarvestMark> last = LastMark(end.format);
    harvest_.mark = until_.empty() ? end.started : std::min(end.started, until_);
    harvest_.continues = last && !end.since.empty() ? last->batch : 0;
    // An earlier harvest may have been undone while this one was stopped.
    if (!last && since_.empty() && !end.since.empty()) harvest_.mark.clear();
    if (!last || end.since <= last->time) return;
    // The span between the two was not taken.
    session_.Remark(fmt::format(
        "what changed between {} and {} was left out, so the next harvest starts at the earlier time",
        last->time, end.since));
    harvest_.mark = last->time;
  }

  HarvestResult Deliver(const Spool& spool, Context context, bool is_rehearsal) const {
    if (context.may_use) {
      context.may_use = [&spool, ask = context.may_use](const std::string& path, FileUse use) {
        return path == spool.pages_path() || ask(path, use);
      };
    }
    ImportRequest load = request_.load;
    load.files = {spool.pages_path()};
    if (is_rehearsal) load.reading.rejects.clear();
    if (saves_) {
      const std::string format = request_.format.empty() ? RecordFormatOf(request_.path) : request_.format;
      return {.saved = ExportPages({.source = {spool.pages_path(), load.reading},
                                    .path = is_rehearsal ? "" : request_.path,
                                    .format = format,
                                    .drop = load.drop,
                                    .changes = load.changes},
                                   harvest_.url, context)};
    }
    if (load.name.empty()) load.name = harvest_.url;
    // Identifiers keep an OAI-PMH harvest from adding a record twice.
    load.again = load.again || request_.sru.empty();
    load.dry_run = load.dry_run || is_rehearsal;
    if (is_rehearsal && load.list) session_.Writes(load.list->path);
    if (is_rehearsal) load.list.reset();
    return {.loaded = ImportPages(load, harvest_, context)};
  }

  HarvestRequest request_;
  Session& session_;
  bool saves_;
  std::string since_;
  std::string until_;
  store::Harvest harvest_;
};

}  // namespace

HarvestResult Harvest(const HarvestRequest& request, const Context& context) {
  return InSession(context, request.load.store, [&](Session& session) {
    session.Reads(request.load.store);
    store::RefuseRemote(request.load.store, NameOfOperation("harvest"));
    return HarvestRun(WithSettingsOfUrl(request), session).Run();
  });
}

}  // namespace marcsift::api
