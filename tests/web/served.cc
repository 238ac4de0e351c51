#include "tests/web/served.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "base/text/strings.h"

namespace marcsift::test {

Client::Client(int port, const char* address) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in place{.sin_family = AF_INET,
                    .sin_port = htons(static_cast<std::uint16_t>(port)),
                    .sin_addr = {inet_addr(address)}};
  is_connected_ = connect(socket_, reinterpret_cast<sockaddr*>(&place), sizeof place) == 0;
}

Client::~Client() { close(socket_); }

void Client::Send(std::string_view bytes) const { send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL); }

Reply Client::Receive() const {
  std::string all;
  std::array<char, 4096> block{};
  for (ssize_t size = 0; (size = read(socket_, block.data(), block.size())) > 0;)
    all.append(block.data(), static_cast<std::size_t>(size));
  const std::size_t end = all.find("\r\n\r\n");
  return {static_cast<int>(ParseDigits(Slice(all, 9, 3)).value_or(0)), all.substr(0, end),
          std::string(Slice(all, end + 4))};
}

Served::Served() { Output("mkdir tmp; marcsift import catalog.db examples/catalog.mrk"); }

Served::~Served() {
  if (process_ != 0) EXPECT_EQ(Stop(), 0) << Read("serve.err");
}

void Served::Serve(const std::string& arguments) {
  Write("serve.out", "");
  process_ = Start(fmt::format(
      "env TMPDIR=$PWD/tmp PATH=$PWD/bin:$PATH marcsift serve {} --port 0 {} >serve.out 2>serve.err",
      arguments, Contains(Output("ls"), "bin") ? "" : "--no-browser"));
  for (int tries = 0; tries < 3000 && !Read("serve.out").ends_with('\n'); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  const std::string address = Read("serve.out");
  port = static_cast<int>(ParseDigits(Between(address, "http://127.0.0.1:", "/")).value());
  token = Between(address, "/?token=", "\n");
}

int Served::Stop() {
  kill(process_, IsWindowsProgram() ? SIGINT : SIGTERM);
  return Wait(std::exchange(process_, 0));
}

std::string Served::Head(const std::string& start, std::size_t length, const std::string& headers) const {
  return fmt::format("{} HTTP/1.1\r\nConnection: close\r\nContent-Length: {}\r\n{}{}{}\r\n", start, length,
                     headers, Contains(headers, "Host:") ? "" : fmt::format("Host: 127.0.0.1:{}\r\n", port),
                     Contains(headers, "Authorization:") ? "" : "Authorization: Bearer " + token + "\r\n");
}

Reply Served::Send(const std::string& start, const std::string& body, const std::string& headers) const {
  const Client client(port);
  client.Send(Head(start, body.size(), headers) + body);
  return client.Receive();
}

}  // namespace marcsift::test
