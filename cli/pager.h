#pragma once

#include <cstddef>
#include <memory>

#include "query/rows/row_writer.h"

// Long answers on a terminal go through $PAGER, or else `less -FRX`. Quitting it is a closed pipe.
namespace marcsift::cli {

// Nothing is paged unless one of these lives. Its end waits until the user has left the pager.
class Paging {
 public:
  Paging();
  Paging(const Paging&) = delete;
  Paging& operator=(const Paging&) = delete;
  ~Paging();
};

// If standard output is a terminal too low for this many lines, sends it to the pager from now on, and with
// it the messages for that terminal.
void PageIfLong(std::size_t lines);

// Starts the pager once `table`, which holds its first rows back to measure them, has more than fit the
// screen.
std::unique_ptr<query::RowWriter> Paged(std::unique_ptr<query::RowWriter> table);

}  // namespace marcsift::cli
