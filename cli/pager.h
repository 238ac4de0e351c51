#pragma once

#include <string_view>

// Long answers on a terminal go through $PAGER, or else `less -FRX`. Quitting it is a closed pipe.
namespace marcsift::cli {

// Nothing is paged unless one of these lives. Make it before anything is written to standard output, which it
// holds back for as long as that may fit the screen. Its end waits until the user has left the pager.
class Paging {
 public:
  Paging();
  Paging(const Paging&) = delete;
  Paging& operator=(const Paging&) = delete;
  ~Paging();
};

// Call it with all that is about to go to standard output. It starts the pager once that fills the screen.
void PageWhenLong(std::string_view text);

}  // namespace marcsift::cli
