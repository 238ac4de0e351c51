#include "web/http_server.h"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <filesystem>
#include <limits>
#include <list>
#include <thread>

#define BOOST_BEAST_USE_STD_STRING_VIEW
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

#include "base/error.h"
#include "base/io/file_source.h"

namespace marcsift::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using Clock = std::chrono::steady_clock;
using Tcp = asio::ip::tcp;

constexpr std::size_t kTransferBytes = std::size_t{64} << 10U;

}  // namespace

// One client's socket, and the thread that talks on it.
class Conversation {
 public:
  Conversation(Tcp::socket socket, const HttpServer::Handler& handle)
      : socket_(std::move(socket)), handle_(handle), thread_([this] { Run(); }) {}
  Conversation(const Conversation&) = delete;
  Conversation& operator=(const Conversation&) = delete;
  ~Conversation() {
    HangUp();
    thread_.join();
  }

  // A read or write that waits fails after this. Safe on any thread.
  void HangUp() {
    boost::system::error_code ignored;
    socket_.shutdown(Tcp::socket::shutdown_both, ignored);
  }
  bool IsSilent() const { return Clock::now() > deadline_.load(); }
  bool has_ended() const { return has_ended_; }

 private:
  using Parser = http::request_parser<http::buffer_body>;

  void AllowSeconds(int seconds) { deadline_ = Clock::now() + std::chrono::seconds(seconds); }

  void Run() {
    try {
      socket_.set_option(Tcp::no_delay(true));
      while (AnswerOne()) {
      }
      Linger();
    } catch (const std::exception&) {
      // The client has left, and nobody is there to tell.
    }
    HangUp();
    has_ended_ = true;
  }

  // Returns whether another request may follow.
  bool AnswerOne() {
    Parser parser;
    parser.header_limit(HttpServer::kMostHeaderBytes);
    parser.body_limit(std::numeric_limits<std::uint64_t>::max());
    AllowSeconds(HttpServer::kMostSilentSeconds);
    boost::system::error_code failure;
    http::read_header(socket_, buffer_, parser, failure);
    if (failure && parser.got_some())
      Send({failure == http::error::header_limit ? HttpStatus::kHeadersTooLarge : HttpStatus::kBadRequest,
            "text/plain"},
           false);
    if (failure) return false;

    const auto& head = parser.get();
    bool awaits_consent = boost::beast::iequals(head[http::field::expect], "100-continue");
    HttpRequest request{std::string(head.method_string()), std::string(head.target())};
    if (parser.content_length()) request.content_length = *parser.content_length();
    request.header = [&head](std::string_view name) {
      std::optional<std::string> joined;
      for (auto [field, end] = head.equal_range(name); field != end; ++field)
        joined = (joined ? *joined + ", " : "") + std::string(field->value());
      return joined;
    };
    request.read = [&](std::span<char> room) {
      if (std::exchange(awaits_consent, false)) Write("HTTP/1.1 100 Continue\r\n\r\n");
      return ReadBody(parser, room);
    };
    deadline_ = Clock::time_point::max();
    const HttpResponse response = handle_(request);
    const bool goes_on = parser.is_done() && head.keep_alive() && request.method != "HEAD";
    Send(response, goes_on);
    return goes_on;
  }

  std::size_t ReadBody(Parser& parser, std::span<char> room) {
    // Beast reads no more at once than the buffer has room for.
    buffer_.reserve(kTransferBytes);
    http::buffer_body::value_type& body = parser.get().body();
    body.data = room.data();
    body.size = room.size();
    AllowSeconds(HttpServer::kMostSilentSeconds);
    while (!parser.is_done() && body.size == room.size()) {
      boost::system::error_code failure;
      http::read_some(socket_, buffer_, parser, failure);
      if (failure && failure != http::error::need_buffer) throw BadRequest("the request was cut short");
    }
    deadline_ = Clock::time_point::max();
    return room.size() - body.size;
  }

  void Write(std::string_view bytes) {
    AllowSeconds(HttpServer::kMostSilentSeconds);
    asio::write(socket_, asio::buffer(bytes.data(), bytes.size()));
  }

  void Send(const HttpResponse& response, bool goes_on) {
    std::optional<FileSource> file;
    if (!response.file.empty()) file.emplace(response.file);
    const auto status = static_cast<unsigned>(response.status);
    std::string head =
        fmt::format("HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nConnection: {}\r\n", status,
                    std::string(http::obsolete_reason(http::int_to_status(status))), response.type,
                    file ? std::filesystem::file_size(response.file) : response.body.size(),
                    goes_on ? "keep-alive" : "close");
    for (const auto& [name, value] : response.headers) head += fmt::format("{}: {}\r\n", name, value);
    Write(head + "\r\n" + response.body);
    std::vector<char> block(file ? kTransferBytes : 0);
    while (const std::size_t size = file ? file->Read(block) : 0) Write({block.data(), size});
  }

  // Closing a socket that has unread bytes would take the refusal away from a client that is still sending.
  void Linger() {
    socket_.shutdown(Tcp::socket::shutdown_send);
    AllowSeconds(2);
    std::vector<char> unwanted(kTransferBytes);
    while (!IsSilent()) socket_.read_some(asio::buffer(unwanted));
  }

  Tcp::socket socket_;
  const HttpServer::Handler& handle_;
  boost::beast::flat_buffer buffer_;
  std::atomic<Clock::time_point> deadline_ = Clock::time_point::max();
  std::atomic<bool> has_ended_ = false;
  std::thread thread_;  // The last, so that it starts when all else is there.
};

struct HttpServer::Parts {
  void AwaitClient(const Handler& handle) {
    acceptor.async_accept([this, &handle](const boost::system::error_code& failure, Tcp::socket socket) {
      Tidy();
      if (!failure && conversations.size() < kMostConnections)
        conversations.emplace_back(std::move(socket), handle);
      AwaitClient(handle);
    });
  }

  void Tidy() {
    conversations.remove_if([](const Conversation& conversation) { return conversation.has_ended(); });
    for (Conversation& conversation : conversations) {
      if (conversation.IsSilent()) conversation.HangUp();
    }
  }

  asio::io_context events;
  Tcp::acceptor acceptor{events};
  std::list<Conversation> conversations;
};

HttpServer::HttpServer(std::uint16_t port) : parts_(std::make_unique<Parts>()) {
  try {
    parts_->acceptor.open(Tcp::v4());
#ifndef _WIN32
    // This lets a restart have its port at once. On Windows it would let two programs share the port.
    parts_->acceptor.set_option(Tcp::acceptor::reuse_address(true));
#endif
    parts_->acceptor.bind({asio::ip::address_v4::loopback(), port});
    parts_->acceptor.listen();
  } catch (const boost::system::system_error& failure) {
    throw Error(ErrorKind::kServer, {},
                fmt::format("cannot listen on port {}: {}", port, failure.code().message()),
                {"choose another, or 0 for any that is free"});
  }
}

HttpServer::~HttpServer() = default;

std::uint16_t HttpServer::port() const { return parts_->acceptor.local_endpoint().port(); }

void HttpServer::Run(const Handler& handle, const std::atomic<bool>& stops) {
  parts_->AwaitClient(handle);
  while (!stops) {
    parts_->events.run_for(std::chrono::milliseconds(100));
    parts_->Tidy();
  }
}

}  // namespace marcsift::web
