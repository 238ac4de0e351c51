#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "tests/support/files.h"

namespace marcsift::test {

struct RunResult {
  int status = -1;  // 128 and the signal's number, if one ended it.
  std::string out;
  std::string err;
};

// A folder in which commands run as a user would type them, with the built `marcsift` on the PATH and a copy
// of the project's examples/ in it.
class Workspace : public ScratchFolder {
 public:
  Workspace();

  // A line for bash.
  RunResult Run(const std::string& command) const;
  // Its standard output. A status other than 0 fails the test.
  std::string Output(const std::string& command) const;
  // Starts it without waiting, as the process itself and not inside a shell.
  pid_t Start(const std::string& command) const;
  static int Wait(pid_t process);

  std::string Read(const std::string& name) const { return ReadFile(Path(name)); }
  // The names in the folder, sorted, without examples/.
  std::vector<std::string> Files() const;

 private:
  pid_t Spawn(const std::string& script) const;
};

// Whether `marcsift` is the Windows build under Wine, as scripts/check-windows sets it up.
bool IsWindowsProgram();

}  // namespace marcsift::test
