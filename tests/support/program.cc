#include "tests/support/program.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/text/wording.h"

namespace marcsift::test {

namespace fs = std::filesystem;

bool IsWindowsProgram() { return std::getenv("MARCSIFT_EXE") != nullptr; }

Workspace::Workspace() { fs::copy(SourcePath("examples"), Path("examples"), fs::copy_options::recursive); }

pid_t Workspace::Spawn(const std::string& script) const {
  const char* programs = std::getenv("MARCSIFT_TEST_PROGRAMS");  // Another build than this one.
  std::string whole =
      "cd " + ShellQuoted(Path()) +
      " && export HOME=$PWD PATH=" + ShellQuoted(programs != nullptr ? programs : MARCSIFT_PROGRAM_DIR) +
      ":$PATH && exec </dev/null\n"
      "unset {http,https,all,no}_proxy {HTTP,HTTPS,ALL,NO}_PROXY CURL_CA_BUNDLE SSL_CERT_FILE\n" +
      script;
  std::string shell = "bash";
  std::string option = "-c";
  const std::array<char*, 4> arguments{shell.data(), option.data(), whole.data(), nullptr};
  pid_t process = 0;
  if (posix_spawnp(&process, "bash", nullptr, nullptr, arguments.data(), environ) != 0)
    throw std::runtime_error("cannot run bash");
  return process;
}

pid_t Workspace::Start(const std::string& command) const { return Spawn("exec " + command); }

int Workspace::Wait(pid_t process) {
  int status = 0;
  waitpid(process, &status, 0);
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

RunResult Workspace::Run(const std::string& command) const {
  const ScratchFolder streams;
  const std::string redirect =
      "exec >" + ShellQuoted(streams.Path("out")) + " 2>" + ShellQuoted(streams.Path("err"));
  const int status = Wait(Spawn(redirect + "\nset -o pipefail\n" + command));
  return {status, ReadFile(streams.Path("out")), ReadFile(streams.Path("err"))};
}

std::string Workspace::Output(const std::string& command) const {
  const RunResult result = Run(command);
  EXPECT_EQ(result.status, 0) << command << '\n' << result.err;
  return result.out;
}

std::vector<std::string> Workspace::Files() const {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(Path()))
    names.push_back(entry.path().filename());
  std::erase(names, "examples");
  std::ranges::sort(names);
  return names;
}

}  // namespace marcsift::test
