#include "base/io/http.h"

#include <curl/curl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/vocabulary.h"

namespace marcsift {
namespace {

constexpr const char* kCurlNames[] = {"libcurl.so.4", "libcurl-gnutls.so.4", "libcurl.4.dylib",
                                      "libcurl.dll"};
constexpr long kMostRedirects = 10;
constexpr std::int64_t kSecondsToConnect = 30;
// These numbers came before the options that take names, and every release knows them.
constexpr auto kProtocolsOption = static_cast<CURLoption>(CURLOPTTYPE_LONG + 181);
constexpr auto kRedirectProtocolsOption = static_cast<CURLoption>(CURLOPTTYPE_LONG + 182);

constexpr CURLcode kPassingFailures[] = {CURLE_COULDNT_CONNECT, CURLE_OPERATION_TIMEDOUT, CURLE_PARTIAL_FILE,
                                         CURLE_GOT_NOTHING,     CURLE_SEND_ERROR,         CURLE_RECV_ERROR,
                                         CURLE_HTTP2,           CURLE_HTTP2_STREAM};

template <typename Function>
Function* CurlFunction(const char* name) {
  void* address = FunctionInLibrary(kCurlNames, name);
  if (address == nullptr) {
    throw Error(ErrorKind::kInternal, {}, "using the network needs libcurl, which this system lacks",
                {"on Debian and Ubuntu, install the package libcurl4"});
  }
  return reinterpret_cast<Function*>(address);
}

struct CurlLibrary {
  CurlLibrary() { CurlFunction<decltype(curl_global_init)>("curl_global_init")(CURL_GLOBAL_DEFAULT); }

  decltype(curl_easy_init)* init = CurlFunction<decltype(curl_easy_init)>("curl_easy_init");
  decltype(curl_easy_cleanup)* cleanup = CurlFunction<decltype(curl_easy_cleanup)>("curl_easy_cleanup");
  decltype(curl_easy_setopt)* set = CurlFunction<decltype(curl_easy_setopt)>("curl_easy_setopt");
  decltype(curl_easy_getinfo)* get = CurlFunction<decltype(curl_easy_getinfo)>("curl_easy_getinfo");
  decltype(curl_easy_perform)* perform = CurlFunction<decltype(curl_easy_perform)>("curl_easy_perform");
  decltype(curl_easy_strerror)* explain = CurlFunction<decltype(curl_easy_strerror)>("curl_easy_strerror");
  decltype(curl_slist_append)* add_header = CurlFunction<decltype(curl_slist_append)>("curl_slist_append");
  decltype(curl_slist_free_all)* free_headers =
      CurlFunction<decltype(curl_slist_free_all)>("curl_slist_free_all");
  decltype(curl_mime_init)* new_form = CurlFunction<decltype(curl_mime_init)>("curl_mime_init");
  decltype(curl_mime_free)* free_form = CurlFunction<decltype(curl_mime_free)>("curl_mime_free");
  decltype(curl_mime_addpart)* add_part = CurlFunction<decltype(curl_mime_addpart)>("curl_mime_addpart");
  decltype(curl_mime_name)* name_part = CurlFunction<decltype(curl_mime_name)>("curl_mime_name");
  decltype(curl_mime_filename)* name_file = CurlFunction<decltype(curl_mime_filename)>("curl_mime_filename");
  decltype(curl_mime_data)* fill_part = CurlFunction<decltype(curl_mime_data)>("curl_mime_data");
};

const CurlLibrary& Curl() {
  static const CurlLibrary library;
  return library;
}

struct Transfer {
  const HttpOptions& options;
  std::string body;
  bool is_too_large = false;
  // These are for a POST.
  const HttpPost* post = nullptr;
  CURL* handle = nullptr;
  bool wants_more = true;
  std::exception_ptr failure = {};
};

std::size_t OnBody(char* bytes, std::size_t /*one*/, std::size_t size, void* data) noexcept {
  auto& transfer = *static_cast<Transfer*>(data);
  transfer.is_too_large = transfer.body.size() + size > transfer.options.most_bytes;
  if (transfer.is_too_large) return 0;
  transfer.body.append(bytes, size);
  return size;
}

int ResponseCode(CURL* handle) {
  long status = 0;
  Curl().get(handle, CURLINFO_RESPONSE_CODE, &status);
  return static_cast<int>(status);
}

std::size_t OnReplyToPost(char* bytes, std::size_t /*one*/, std::size_t size, void* data) noexcept {
  auto& transfer = *static_cast<Transfer*>(data);
  try {
    transfer.wants_more = transfer.post->on_bytes(ResponseCode(transfer.handle), {bytes, size});
  } catch (...) {
    transfer.failure = std::current_exception();
  }
  return transfer.wants_more && !transfer.failure ? size : 0;
}

int OnTransferProgress(void* data, curl_off_t /*to_get*/, curl_off_t /*got*/, curl_off_t /*to_send*/,
                       curl_off_t /*sent*/) {
  const std::atomic<bool>* cancelled = static_cast<Transfer*>(data)->options.cancelled;
  return cancelled != nullptr && *cancelled ? 1 : 0;
}

HttpFailure FailureOf(CURLcode code, std::string_view detail, const Transfer& transfer) {
  std::string cause = Printable(detail.empty() ? Curl().explain(code) : detail);
  if (transfer.is_too_large) {
    cause = fmt::format("a reply has over {} MB, which is the limit", transfer.options.most_bytes >> 20U);
  } else if (code == CURLE_UNSUPPORTED_PROTOCOL) {
    cause = fmt::format(
        "it redirects to an address that is not followed: only http and https are, and never from https to "
        "http ({})",
        cause);
  } else if (code == CURLE_PEER_FAILED_VERIFICATION) {
    cause = fmt::format(
        "its certificate is not trusted ({}); if your institution signs its own, name the signer's with {}",
        cause, NameOfSetting("ca_file"));
  } else if (code == CURLE_OPERATION_TIMEDOUT) {
    cause += fmt::format("; {} allows more time", NameOfSetting("timeout"));
  }
  return {cause, std::ranges::count(kPassingFailures, code) > 0};
}

void Perform(CURL* handle, Transfer& transfer) {
  std::array<char, CURL_ERROR_SIZE> detail{};
  Curl().set(handle, CURLOPT_WRITEDATA, &transfer);
  Curl().set(handle, CURLOPT_XFERINFODATA, &transfer);
  Curl().set(handle, CURLOPT_ERRORBUFFER, detail.data());
  const CURLcode code = Curl().perform(handle);
  Curl().set(handle, CURLOPT_ERRORBUFFER, static_cast<char*>(nullptr));
  if (transfer.failure) std::rethrow_exception(transfer.failure);
  StopIfCancelled(transfer.options.cancelled);
  if (code != CURLE_OK && transfer.wants_more) throw FailureOf(code, detail.data(), transfer);
}

}  // namespace

HttpClient::HttpClient(HttpOptions options)
    : options_(std::move(options)), handle_(Curl().init(), Curl().cleanup) {
  if (!handle_) throw Error(ErrorKind::kInternal, {}, "libcurl could not start");
  const auto set = [this](CURLoption option, auto value) { Curl().set(handle_.get(), option, value); };
  set(CURLOPT_USERAGENT, "marcsift");
  set(CURLOPT_ACCEPT_ENCODING, "");
  set(CURLOPT_COOKIEFILE, "");
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, kMostRedirects);
  set(kProtocolsOption, static_cast<long>(CURLPROTO_HTTP | CURLPROTO_HTTPS));
  set(CURLOPT_TIMEOUT, static_cast<long>(options_.timeout_seconds));
  set(CURLOPT_CONNECTTIMEOUT, static_cast<long>(kSecondsToConnect));
  set(CURLOPT_WRITEFUNCTION, &OnBody);
  set(CURLOPT_XFERINFOFUNCTION, &OnTransferProgress);
  set(CURLOPT_NOPROGRESS, 0L);
  if (!options_.ca_file.empty()) set(CURLOPT_CAINFO, options_.ca_file.c_str());
}

HttpReply HttpClient::Get(const std::string& url) {
  const auto set = [this](CURLoption option, auto value) { Curl().set(handle_.get(), option, value); };
  Transfer transfer{options_};
  const bool is_secure = ToLower(url).starts_with("https");
  set(CURLOPT_URL, url.c_str());
  set(kRedirectProtocolsOption,
      static_cast<long>(is_secure ? CURLPROTO_HTTPS : CURLPROTO_HTTP | CURLPROTO_HTTPS));
  Perform(handle_.get(), transfer);
  curl_off_t retry_after = 0;
  Curl().get(handle_.get(), CURLINFO_RETRY_AFTER, &retry_after);
  return {ResponseCode(handle_.get()), retry_after, std::move(transfer.body)};
}

int HttpClient::Post(const HttpPost& post) {
  const auto set = [this](CURLoption option, auto value) { Curl().set(handle_.get(), option, value); };
  const std::shared_ptr<curl_slist> headers(Curl().add_header(nullptr, "Expect:"), Curl().free_headers);
  const std::shared_ptr<curl_mime> form(Curl().new_form(handle_.get()), Curl().free_form);
  for (const HttpPost::Part& given : post.parts) {
    curl_mimepart* part = Curl().add_part(form.get());
    Curl().name_part(part, given.name.c_str());
    if (given.is_file) Curl().name_file(part, given.name.c_str());
    Curl().fill_part(part, given.bytes.empty() ? "" : given.bytes.data(), given.bytes.size());
  }
  if (post.parts.empty()) {
    Curl().add_header(headers.get(), "Content-Type: application/octet-stream");
    set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(post.body.size()));
    set(CURLOPT_POSTFIELDS, post.body.empty() ? "" : post.body.data());
  } else {
    set(CURLOPT_POSTFIELDS, static_cast<const char*>(nullptr));
    set(CURLOPT_MIMEPOST, form.get());
  }
  set(CURLOPT_URL, post.url.c_str());
  set(CURLOPT_USERNAME, post.user.c_str());
  set(CURLOPT_PASSWORD, post.password.c_str());
  set(CURLOPT_HTTPHEADER, headers.get());
  set(CURLOPT_PROXY, "");
  set(CURLOPT_FOLLOWLOCATION, 0L);
  set(CURLOPT_ACCEPT_ENCODING, static_cast<const char*>(nullptr));
  set(CURLOPT_WRITEFUNCTION, &OnReplyToPost);
  Transfer transfer{.options = options_, .post = &post, .handle = handle_.get()};
  Perform(handle_.get(), transfer);
  return ResponseCode(handle_.get());
}

}  // namespace marcsift
