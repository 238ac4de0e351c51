#pragma once

#include <gmock/gmock.h>

#include <string>

#include "tests/support/program.h"

namespace marcsift::test {

struct Reply {
  int status = 0;
  std::string head;
  std::string body;

  // The first text of that name in the JSON.
  std::string Text(const std::string& name) const { return Between(body, '"' + name + "\":\"", "\""); }
};

// A connection to the loopback address.
class Client {
 public:
  explicit Client(int port, const char* address = "127.0.0.1");
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  bool is_connected() const { return is_connected_; }
  void Send(std::string_view bytes) const;
  // All that comes until the server closes.
  Reply Receive() const;

 private:
  int socket_;
  bool is_connected_;
};

// A workbench on catalog.db, which has the examples, with its temporary files in tmp/.
class Served : public testing::Test, public Workspace {
 protected:
  Served();
  ~Served() override;

  void Serve(const std::string& arguments = "catalog.db");
  // Returns the exit status.
  int Stop();

  // `headers` end in CRLF each. Host and Authorization are added unless they are among them.
  std::string Head(const std::string& start, std::size_t length, const std::string& headers = {}) const;
  Reply Send(const std::string& start, const std::string& body = {}, const std::string& headers = {}) const;
  Reply Post(const std::string& route, const std::string& json = {}) const {
    return Send("POST /api/" + route, json);
  }
  Reply Upload(const std::string& name, const std::string& content) const {
    return Send("PUT /api/uploads?name=" + name, content);
  }
  Reply Apply(const Reply& preview) const {
    return Post("apply", R"({"ticket":")" + preview.Text("ticket") + "\"}");
  }
  std::string State() const { return Post("status").Text("state"); }

  int port = 0;
  std::string token;

 private:
  pid_t process_ = 0;
};

}  // namespace marcsift::test
