#include "cli/program.h"

int main(int argc, char** argv) { return static_cast<int>(marcsift::cli::RunProgram({argv + 1, argv + argc})); }
