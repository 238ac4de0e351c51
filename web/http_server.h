#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace marcsift::web {

enum class HttpStatus : std::uint16_t {
  kOk = 200,
  kBadRequest = 400,
  kUnauthorized = 401,
  kForbidden = 403,
  kNotFound = 404,
  kMethodNotAllowed = 405,
  kConflict = 409,
  kLengthRequired = 411,
  kTooLarge = 413,
  kHeadersTooLarge = 431,
  kInternalError = 500,
  kUnavailable = 503,
};

struct HttpRequest {
  std::string method;
  std::string target;
  // None if there is no such header. Several are joined by commas.
  std::function<std::optional<std::string>(std::string_view name)> header;
  std::optional<std::uint64_t> content_length;
  // Gives more of the body, and 0 at its end. Throws if the client leaves or stalls.
  std::function<std::size_t(std::span<char>)> read;

  std::string_view path() const { return std::string_view(target).substr(0, target.find('?')); }
};

struct HttpResponse {
  HttpStatus status = HttpStatus::kOk;
  std::string_view type = "application/json";
  std::string body = {};
  std::string file = {};  // If it is set, the body is this file's content.
  std::vector<std::pair<std::string_view, std::string>> headers = {};
};

// HTTP/1.1 on 127.0.0.1, with a thread for each connection.
class HttpServer {
 public:
  static constexpr std::uint32_t kMostHeaderBytes = 16'384;
  static constexpr std::size_t kMostConnections = 64;
  static constexpr int kMostSilentSeconds = 60;

  // 0 picks a free port. Throws Error.
  explicit HttpServer(std::uint16_t port);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  // Closes the connections, and waits for the handlers that still run.
  ~HttpServer();

  std::uint16_t port() const;
  // Returns once `stops` is set. `handle` is called on many threads at once, and must outlive this object.
  using Handler = std::function<HttpResponse(const HttpRequest&)>;
  void Run(const Handler& handle, const std::atomic<bool>& stops);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace marcsift::web
