# For scripts/windows, which fills the folder that MARCSIFT_WINDOWS_TOOLS names.
set(tools "$ENV{MARCSIFT_WINDOWS_TOOLS}")
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_CXX_COMPILER "${tools}/compiler/bin/x86_64-w64-mingw32-g++")
set(CMAKE_RC_COMPILER "${tools}/compiler/bin/x86_64-w64-mingw32-windres")
set(CMAKE_C_COMPILER "${tools}/compiler/bin/x86_64-w64-mingw32-gcc")
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
