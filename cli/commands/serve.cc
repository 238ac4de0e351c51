#include <fmt/format.h>

#include <atomic>

#include "base/error.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"
#include "cli/platform.h"
#include "cli/signals.h"
#include "web/workbench.h"

namespace marcsift::cli {
namespace {

class ServeCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return {
        {"DB", &options_.store, "FILE", "The store; the first load creates it if there is none"},
        {"FILE",
         &options_.files,
         "FILE",
         "Files to have at hand, as if they had been dropped on the page",
         {},
         true},
        {"--port", &port_, "N", "Listen on this port; 0 picks a free one (default: 2709, if that is free)"},
        {"--no-browser", &has_no_browser_, "", "Only print the address"},
        {"--read-only", &options_.is_read_only, "", "Allow previews, but no change to the store"},
        WaitOption()};
  }

  ExitStatus Run() override {
    if (port_.value_or(0) > UINT16_MAX) throw BadRequest("--port takes a number up to 65535");
    if (port_) options_.port = static_cast<std::uint16_t>(*port_);
    const Context usual = MakeContext();
    options_.threads = usual.threads;
    options_.wait_seconds = usual.wait_seconds;
    std::atomic<bool> stops = false;
    const GracefulStop stop(stops);
    web::Serve(options_, stops, [this](const web::Addresses& addresses) {
      Print(addresses.with_token + '\n');
      const bool is_open = !has_no_browser_ && OpenInBrowser(addresses.for_one_visit);
      Note(fmt::format(
               "{} Keep this window open while you work; Ctrl-C ends the workbench.",
               is_open ? "Your browser is opening that address." : "Open that address in your browser."),
           "");
    });
    return ExitStatus::kDone;
  }

 private:
  web::Options options_;
  std::optional<std::int64_t> port_;
  bool has_no_browser_ = false;
};

}  // namespace

const CommandInfo kServeCommand{"serve", "Open the workbench, for working in your browser",
                                "marcsift serve catalog.db\n"
                                "marcsift serve catalog.db --read-only --port 0 --no-browser",
                                Make<ServeCommand>};

}  // namespace marcsift::cli
