# Stands in for ../Dependencies.cmake. Libraries with a C interface are conda-forge's DLLs. Those with a C++
# interface must come from this compiler, so they are built here, or are headers alone.
set(tools "$ENV{MARCSIFT_WINDOWS_TOOLS}")
set(prefix "${tools}/libraries/Library")
# The one resource needs no preprocessor, and the tool would look for that of Linux.
set(CMAKE_RC_COMPILE_OBJECT "<CMAKE_RC_COMPILER> -O coff --preprocessor=cat <SOURCE> <OBJECT>")
find_package(Threads REQUIRED)
# RapidJSON 1.1 has a faulty template that is never used.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-template-body>)
add_compile_definitions(NOGDI NOMINMAX WIN32_LEAN_AND_MEAN _WIN32_WINNT=0x0A00)
# The compiler's own libraries go into the program, and threads get the stack that they have on Linux.
add_link_options(-static -Wl,--stack,8388608)

# marcsift_dlls(NAME DLL...)
function(marcsift_dlls name)
  list(TRANSFORM ARGN PREPEND "${prefix}/bin/" OUTPUT_VARIABLE files)
  add_library(marcsift::deps::${name} INTERFACE IMPORTED)
  target_include_directories(marcsift::deps::${name} INTERFACE "${prefix}/include" "${tools}/headers")
  target_link_libraries(marcsift::deps::${name} INTERFACE ${files} Threads::Threads)
endfunction()

file(GLOB icu RELATIVE "${prefix}/bin" "${prefix}/bin/icu[iu][nc][0-9]*.dll")
marcsift_dlls(icu ${icu})
target_compile_definitions(marcsift::deps::icu INTERFACE U_SHOW_CPLUSPLUS_API=0 U_SHOW_CPLUSPLUS_HEADER_API=0)
marcsift_dlls(expat libexpat.dll)
marcsift_dlls(zlib zlib.dll)
marcsift_dlls(bzip2 libbz2.dll)
marcsift_dlls(lzma liblzma.dll)
marcsift_dlls(zstd zstd.dll)
marcsift_dlls(archive archive.dll)
marcsift_dlls(sqlite3 sqlite3.dll)
foreach(name beast cli11 curl edit toml xxhash)
  marcsift_dlls(${name})
endforeach()
target_compile_definitions(marcsift::deps::xxhash INTERFACE XXH_INLINE_ALL)
target_link_libraries(marcsift::deps::beast INTERFACE ws2_32 mswsock)
link_libraries(bcrypt)

# marcsift_from_source(NAME INCLUDE PATTERN...)
function(marcsift_from_source name include)
  list(TRANSFORM ARGN PREPEND "${tools}/sources/" OUTPUT_VARIABLE patterns)
  file(GLOB sources ${patterns})
  add_library(foreign_${name} STATIC ${sources})
  set_target_properties(foreign_${name} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(foreign_${name} PRIVATE -w)
  target_include_directories(foreign_${name} SYSTEM PUBLIC "${tools}/sources/${include}" "${tools}/headers")
  add_library(marcsift::deps::${name} ALIAS foreign_${name})
endfunction()

marcsift_from_source(fmt fmt/include fmt/src/format.cc)
marcsift_from_source(re2 re2 re2/re2/*.cc re2/util/rune.cc re2/util/strutil.cc)
marcsift_from_source(sqlite sqlitecpp/include sqlitecpp/src/*.cpp)
target_link_libraries(foreign_sqlite PUBLIC marcsift::deps::sqlite3)
# This compiler's headers no longer bring it in.
target_compile_options(foreign_sqlite PRIVATE -include cstdint)

function(marcsift_find)
endfunction()
