#include "cluster/client.h"

#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <deque>
#include <thread>

#include "base/io/url.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"

namespace marcsift::cluster {
namespace {

// These are ClickHouse's defaults, which a user with read-only rights may send too. Any other value in a
// server's profile would give short or stale answers without a word.
constexpr std::string_view kWholeAnswers =
    "skip_unavailable_shards=0&use_query_cache=0&join_use_nulls=0&limit=0&offset=0&distributed_group_by_no_"
    "merge=0"
    "&read_overflow_mode=throw&read_overflow_mode_leaf=throw&result_overflow_mode=throw"
    "&timeout_overflow_mode=throw&timeout_overflow_mode_leaf=throw&set_overflow_mode=throw"
    "&join_overflow_mode=throw&group_by_overflow_mode=throw&distinct_overflow_mode=throw"
    "&sort_overflow_mode=throw&transfer_overflow_mode=throw&default_format=RowBinaryWithNamesAndTypes";
constexpr int kTriesToInsert = 4;
constexpr int kHttpOk = 200;

struct KnownCause {
  std::string_view name;  // ClickHouse's.
  ErrorKind kind;
  const char* reason;
  const char* hint = nullptr;
};
constexpr const char* kRefusedUser = "the server refuses this user or password";
constexpr const char* kUserHint = "the user stands in the address, and the password in MARCSIFT_PASSWORD";
constexpr const char* kTooDeep = "the question nests too deeply to be run";
constexpr const char* kDepthHint = "ask it in two steps";
constexpr KnownCause kKnownCauses[] = {
    {"(AUTHENTICATION_FAILED)", ErrorKind::kServer, kRefusedUser, kUserHint},
    {"(REQUIRED_PASSWORD)", ErrorKind::kServer, kRefusedUser, kUserHint},
    {"in readonly mode. (READONLY)", ErrorKind::kStore, "this user may only read the catalog"},
    {"Max query size exceeded", ErrorKind::kQuestion, kTooDeep, kDepthHint},
    {"Field value too long", ErrorKind::kQuestion, kTooDeep, kDepthHint},
    {"(TOO_DEEP_", ErrorKind::kQuestion, kTooDeep, kDepthHint},
    {"(TOO_BIG_AST)", ErrorKind::kQuestion, kTooDeep, kDepthHint}};

std::string FromEnvironment(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* value = std::getenv(name)) return value;
  }
  return {};
}

// A server reads a parameter as it does a cell of TSV.
std::string AsParameter(std::string text) {
  for (const auto& [raw, escaped] :
       {std::pair("\\", R"(\\)"), {"\t", R"(\t)"}, {"\n", R"(\n)"}, {"\r", R"(\r)"}})
    text = ReplaceAll(text, raw, escaped);
  return text;
}

}  // namespace

Client::Client(Address address, const Options& options)
    : address_(std::move(address)),
      options_(options),
      password_(FromEnvironment({"MARCSIFT_PASSWORD"})),
      ca_file_(FromEnvironment({"CURL_CA_BUNDLE", "SSL_CERT_FILE"})) {}

ServerFailure Client::Explain(const std::string& server, std::string_view reply) const {
  constexpr std::size_t kLongestMessage = 600;
  const std::size_t start = reply.find("Code: ");
  if (start == std::string_view::npos) {
    return {Problem(ErrorKind::kServer, server + " does not answer as ClickHouse does",
                    {"the address needs ClickHouse's HTTP port, which is 8123 as a rule"}),
            0};
  }
  const std::string_view message = reply.substr(start);
  const std::int64_t code = ParseDigits(Slice(message, 6, message.find('.') - 6)).value_or(0);
  for (const KnownCause& cause : kKnownCauses) {
    // Of the settings that are sent, only a writer's differ from the defaults.
    if (!Contains(message, cause.name) ||
        (Contains(message, "Cannot modify") && !Contains(message, "insert")))
      continue;
    return {
        Problem(cause.kind, cause.reason,
                cause.hint != nullptr ? std::vector<std::string>{cause.hint} : std::vector<std::string>()),
        code};
  }
  std::string who = server;
  for (const Shard& shard : shards_) {
    const std::size_t end = message.find(shard.node.Name());
    if (end != std::string_view::npos && !IsDigits(Slice(message, end + shard.node.Name().size(), 1)))
      who = shard.Label();
  }
  if (Contains(message, "All connection tries failed") && who != server)
    return {Problem(ErrorKind::kServer, who + " does not answer", {"no answer can be whole without it"}),
            code};
  const std::string text = RepairUtf8(message.substr(0, message.find(" (version ")));
  return {Problem(ErrorKind::kServer,
                  fmt::format("{} failed: {}", who, Printable(Trim(FirstCharacters(text, kLongestMessage))))),
          code};
}

void Client::Send(const Shard* shard, const std::string& settings, HttpPost post, ReplyReader* reader) const {
  constexpr std::size_t kLongestRefusal = std::size_t{64} << 10U;
  const Node& node = shard != nullptr ? shard->node : address_.entry;
  const std::string server = shard != nullptr ? shard->Label() : "the server " + node.Name();
  post.url = fmt::format("http{}://{}/?{}", address_.is_secure ? "s" : "", node.Name(), settings);
  post.user = address_.user;
  post.password = password_;
  std::string refusal;
  post.on_bytes = [&](int status, std::string_view bytes) {
    status == kHttpOk&& reader != nullptr ? reader->Add(bytes) : void(refusal.append(bytes));
    return refusal.size() < kLongestRefusal;
  };
  std::optional<HttpClient> http;
  if (const std::lock_guard lock(mutex_); !idle_.empty()) {
    http = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!http) http.emplace(HttpOptions{.ca_file = ca_file_, .cancelled = options_.cancelled});
  try {
    if (http->Post(post) != kHttpOk || !refusal.empty()) throw Explain(server, refusal);
    if (reader != nullptr && !reader->Finish()) throw Explain(server, reader->unread());
  } catch (const HttpFailure& failure) {
    const std::string_view last = reader != nullptr ? reader->unread() : refusal;
    if (const std::size_t mark = last.find("__exception__"); mark != std::string_view::npos)
      throw Explain(server, last.substr(mark));
    throw ServerFailure(
        Problem(ErrorKind::kServer, fmt::format("{} does not answer: {}", server, failure.what())), 0);
  } catch (const std::invalid_argument&) {
    throw Explain(server, {});
  }
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(*http));
}

void Client::Select(const Request& request, const ReplyReader::Visit& visit) const {
  std::deque<std::string> texts;
  HttpPost post{.parts = {{"query", request.sql}}};
  for (const auto& [name, text] : request.parameters)
    post.parts.push_back({"param_" + name, texts.emplace_back(AsParameter(text))});
  for (const auto& [name, rows] : request.tables) {
    post.parts.push_back({name + "_format", "Native"});
    post.parts.push_back({name + "_structure", texts.emplace_back(rows->Structure())});
    post.parts.push_back({name, texts.emplace_back(rows->Bytes()), true});
  }
  ReplyReader reader(visit);
  Send(nullptr, std::string(kWholeAnswers), std::move(post), &reader);
}

void Client::Execute(const Shard& shard, const std::string& sql) const {
  Send(&shard, "wait_end_of_query=1", {.body = sql}, nullptr);
}

void Client::Insert(const Shard& shard, const std::string& table, const Block& rows,
                    const std::string& token) const {
  const std::string bytes = rows.Bytes();
  const std::string settings = fmt::format(
      "wait_end_of_query=1&async_insert=0&insert_deduplicate=1&insert_deduplication_token={}&query={}", token,
      PercentEncoded("INSERT INTO " + table + " FORMAT Native"));
  for (int tries = 1;; ++tries) {
    try {
      return Send(&shard, settings, {.body = bytes}, nullptr);
    } catch (const ServerFailure& failure) {
      if (failure.code() != 0 || tries == kTriesToInsert) throw;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(250 << tries));
  }
}

}  // namespace marcsift::cluster
