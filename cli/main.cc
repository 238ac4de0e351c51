#include "cli/program.h"
#include "marc/io/platform.h"

int main(int argc, char** argv) {
  marcsift::marc::KeepFreedMemory();
  return static_cast<int>(marcsift::cli::RunProgram({argv + 1, argv + argc}));
}
