#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/io/http.h"
#include "cluster/address.h"
#include "cluster/block.h"
#include "cluster/open.h"
#include "cluster/reply.h"

namespace marcsift::cluster {

struct Request {
  // Users' text is never in it. That is in the parameters, which it names as {NAME:String}, or in the tables.
  std::string sql;
  std::map<std::string, std::string> parameters = {};
  std::map<std::string, std::shared_ptr<const Block>> tables = {};
};

// A request failed. `code` is ClickHouse's, or 0 if no whole reply came.
class ServerFailure : public Error {
 public:
  ServerFailure(const Error& error, std::int64_t code) : Error(error), code_(code) {}
  std::int64_t code() const { return code_; }

 private:
  std::int64_t code_;
};

struct Shard {
  std::int64_t number = 1;
  Node node;  // With the port that the other shards use, or where there are none, that of the address.

  std::string Label() const { return "shard " + std::to_string(number) + " (" + node.Name() + ')'; }
};

// Sends statements to the servers of one catalog. Safe on any thread, and from within a visit.
class Client {
 public:
  Client(Address address, const Options& options);

  const Address& address() const { return address_; }
  const Options& options() const { return options_; }
  // Lets messages name the shard that failed. It must not be called while a request runs.
  void KnowShards(std::vector<Shard> shards) { shards_ = std::move(shards); }
  const std::vector<Shard>& shards() const { return shards_; }

  // Asks the server of the address, and returns only if the whole reply came. That is awaited even if `visit`
  // wants no more, and the outermost select must have no LIMIT: a shard of ClickHouse 26.7 can crash when it
  // is told to stop.
  void Select(const Request& request, const ReplyReader::Visit& visit) const;
  // These go to the shard itself, whose node must have its HTTP port.
  void Execute(const Shard& shard, const std::string& sql) const;
  // It is tried again if the connection fails. The server takes rows with one token only once.
  void Insert(const Shard& shard, const std::string& table, const Block& rows,
              const std::string& token) const;

  Error Problem(ErrorKind kind, const std::string& reason, std::vector<std::string> hints = {}) const {
    return {kind, {address_.text}, reason, std::move(hints)};
  }

 private:
  void Send(const Shard* shard, const std::string& settings, HttpPost post, ReplyReader* reader) const;
  ServerFailure Explain(const std::string& server, std::string_view reply) const;

  Address address_;
  Options options_;
  std::string password_;
  std::string ca_file_;
  std::vector<Shard> shards_;
  mutable std::mutex mutex_;
  mutable std::vector<HttpClient> idle_;
};

}  // namespace marcsift::cluster
