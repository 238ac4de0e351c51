#include "base/io/platform.h"
#include "cli/program.h"

int main(int argc, char** argv) {
  marcsift::KeepFreedMemory();
  return static_cast<int>(marcsift::cli::RunProgram({argv, argv + argc}));
}
