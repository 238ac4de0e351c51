#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "query/connection.h"

namespace marcsift::query {

class Engine;

// Runs plans on the server that has the engine's catalog. Rows and their order are those of query/sql/.
class RemoteAnswers {
 public:
  struct Extent {
    std::vector<Window> windows =
        {};  // If there are any, only their records count. The plan must allow that.
    std::optional<std::int64_t> limit = {};  // No more rows are wanted, though more may be given.
  };

  virtual void ForEachRow(Engine& engine, const plan::Plan& plan, const Extent& extent,
                          const std::function<bool(const Row&)>& visit) const = 0;
  // The statement in the server's dialect, for people to read and run.
  virtual std::string Explain(Engine& engine, const plan::Plan& plan) const = 0;

 protected:
  ~RemoteAnswers() = default;
};

}  // namespace marcsift::query
