#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// HTTP and HTTPS through libcurl, which is loaded on first use. It takes proxies from the usual variables.
namespace marcsift {

struct HttpOptions {
  std::int64_t timeout_seconds = 0;  // For a whole request.
  std::size_t most_bytes = 0;        // Of a reply, after decompression.
  std::string ca_file = {};          // Certificates to trust in place of the system's.
  const std::atomic<bool>* cancelled = nullptr;
};

struct HttpReply {
  int status = 0;
  std::int64_t retry_after_seconds = 0;
  std::string body;
};

// No whole reply came. The message is the cause alone.
class HttpFailure : public std::runtime_error {
 public:
  HttpFailure(const std::string& cause, bool may_pass) : std::runtime_error(cause), may_pass_(may_pass) {}

  // Whether another try could go better.
  bool may_pass() const { return may_pass_; }

 private:
  bool may_pass_;
};

// A POST to a server of one's own, so no proxy is used and no redirect followed.
struct HttpPost {
  struct Part {
    std::string name;
    std::string_view bytes;
    bool is_file = false;
  };

  std::string url;
  std::string user;
  std::string password;
  // It has a body, or else it is a form of parts.
  std::string_view body = {};
  std::vector<Part> parts = {};
  // Is given the status and each piece of the reply as it comes. It returns whether it wants more, and may
  // throw.
  std::function<bool(int status, std::string_view bytes)> on_bytes = {};
};

// Keeps its connection between requests. One thread at a time.
class HttpClient {
 public:
  // Throws Error if the system has no libcurl.
  explicit HttpClient(HttpOptions options);

  // Verifies TLS, and follows redirects to http and https, but never from https down to http. A user and
  // password in `url` go only to its own host. Throws HttpFailure, or Error if it is cancelled.
  HttpReply Get(const std::string& url);
  // Returns the status, and throws as Get does. A client is for one of the two alone.
  int Post(const HttpPost& post);

 private:
  HttpOptions options_;
  std::shared_ptr<void> handle_;
};

}  // namespace marcsift
