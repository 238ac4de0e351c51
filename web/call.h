#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/json.h"
#include "marcsift/api/edit.h"
#include "web/arguments.h"
#include "web/previews.h"
#include "web/work_folder.h"
#include "web/workbench.h"

namespace marcsift::web {

inline constexpr std::int64_t kMostRowsInReply = 1000;
inline constexpr std::int64_t kLargestNumber = (std::int64_t{1} << 53U) - 1;

// What all requests share.
struct Bench {
  const Options& options;
  std::string store;  // Its absolute path.
  WorkFolder folder = {};
  Previews previews = {};
};

// The command that does what a request does, as a user would type it.
class CommandLine {
 public:
  CommandLine(std::string_view command, const std::string& store);

  // Empty words and values are left out.
  CommandLine& Word(const std::string& word);
  CommandLine& Option(std::string_view name, const std::string& value);
  CommandLine& Option(std::string_view name, const std::vector<std::string>& values);
  CommandLine& Flag(std::string_view name, bool is_set);

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

// One request to a JSON route.
struct Call {
  Call(Bench& shared, Arguments given);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  CommandLine Command(std::string_view command) const { return {command, bench.options.store}; }
  // The store, with the member `authorities`.
  api::Source Source() const;
  // The member's names. Throws Error unless each is an upload's, or one of `keywords`.
  std::vector<std::string> Files(const std::string& member,
                                 const std::vector<std::string>& keywords = {}) const;
  std::string File(const std::string& member) const;
  // Call it before the preview is worked out.
  Preview BeginPreview() const;
  // A new file, which the operation may write.
  std::shared_ptr<ResultFile> NewResult();
  // Says where the browser finds the file.
  Json Offer(std::shared_ptr<ResultFile> file, const std::string& name) const;

  Bench& bench;
  Arguments arguments;
  Context context;  // It allows no file but uploads and NewResult's, and the store only for reading.
  Json notes = Json::OfText("[]");
  std::vector<std::string> writable;
};

struct Route {
  std::string_view name;  // What follows /api/.
  Json (*answer)(Call&);
  std::vector<std::string> members = {};
};

// Each is defined in the file of its name, in routes/.
std::vector<Route> AskingRoutes();
std::vector<Route> RecordRoutes();
std::vector<Route> ChangingRoutes();
std::vector<Route> LoadingRoutes();
std::vector<Route> HistoryRoutes();
std::vector<Route> ExportingRoutes();
std::vector<Route> OverviewRoutes();

// What several routes take and give.
std::vector<std::string> EditMembers();
api::EditRequest EditRequestOf(const Call& call);
CommandLine EditCommandOf(const Call& call, const api::EditRequest& request);
Json DifferenceJson(const api::EditSample& sample);

}  // namespace marcsift::web
