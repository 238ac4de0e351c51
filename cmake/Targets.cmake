# Settings shared by all of the project's own code.
add_library(marcsift_options INTERFACE)
target_compile_options(marcsift_options INTERFACE
  -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers $<$<BOOL:${MARCSIFT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 reports overlaps and overflows that cannot happen in std::string's own code (GCC bug 105329).
  target_compile_options(marcsift_options INTERFACE -Wno-restrict)
endif()
if(MARCSIFT_SANITIZE)
  add_compile_options(-fsanitize=${MARCSIFT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${MARCSIFT_SANITIZE})
endif()

# marcsift_folder(NAME [USES FOLDER...] [LIBRARIES NAME...] [PUBLIC_HEADERS FILE...] [HIDDEN])
# makes the current folder one library.
#
# The compiler sees the folder through a link in a directory of its own, not through the project's root. So a
# file can include only its own folder's headers and those of the folders that it USES, and that they use in
# turn. PUBLIC_HEADERS adds some of include/marcsift. A HIDDEN folder passes no headers on to its users.
function(marcsift_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg HIDDEN "" "USES;LIBRARIES;PUBLIC_HEADERS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX "/posix/[^/]*$")
  else()
    list(FILTER sources EXCLUDE REGEX "/windows/[^/]*$")
  endif()
  add_library(marcsift_${name} STATIC ${sources})
  # The macros of windows.h must reach no other file.
  list(FILTER sources INCLUDE REGEX "/windows/[^/]*$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # Their compiler is pinned, and no other build checks them.
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -Werror)
  set(view "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${view}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${view}/${name}" SYMBOLIC RESULT link_failed)
  if(link_failed)
    set(view "${PROJECT_SOURCE_DIR}$<SEMICOLON>${PROJECT_SOURCE_DIR}/include")
  else()
    foreach(header IN LISTS arg_PUBLIC_HEADERS)
      file(MAKE_DIRECTORY "${view}/marcsift")
      file(CREATE_LINK "${PROJECT_SOURCE_DIR}/include/marcsift/${header}" "${view}/marcsift/${header}" SYMBOLIC)
    endforeach()
  endif()
  set(reach PUBLIC)
  if(arg_HIDDEN)
    set(reach PRIVATE)
  endif()
  target_include_directories(marcsift_${name} ${reach} "$<BUILD_INTERFACE:${view}>")
  target_compile_features(marcsift_${name} PUBLIC cxx_std_20)
  list(TRANSFORM arg_USES PREPEND marcsift_)
  list(TRANSFORM arg_LIBRARIES PREPEND marcsift::deps::)
  target_link_libraries(marcsift_${name} ${reach} ${arg_USES}
    PRIVATE ${arg_LIBRARIES} marcsift::deps::fmt "$<BUILD_INTERFACE:marcsift_options>")
endfunction()

# marcsift_start_quickly(PROGRAM) spares it most of the dynamic loader's work, which takes longer than a question on a
# small store does.
function(marcsift_start_quickly program)
  include(CheckLinkerFlag)
  foreach(flag "-Wl,--gc-sections" "-Wl,-z,pack-relative-relocs")
    string(MAKE_C_IDENTIFIER "MARCSIFT_HAS${flag}" has_flag)
    check_linker_flag(CXX "${flag};-Wl,--fatal-warnings" ${has_flag})
    if(${has_flag})
      target_link_options(${program} PRIVATE ${flag})
    endif()
  endforeach()

  # The C++ runtime can be static only if no shared library brings its own.
  set(static_files "${MARCSIFT_icuuc_STATIC};${MARCSIFT_SQLiteCpp_STATIC};${MARCSIFT_re2_STATIC}")
  if(NOT MARCSIFT_PREFER_STATIC OR MARCSIFT_SANITIZE OR static_files MATCHES "NOTFOUND|;$")
    return()
  endif()
  marcsift_trim_icu_data(${program})
  check_linker_flag(CXX "-static-libstdc++;-static-libgcc;-Wl,--as-needed" MARCSIFT_HAS_STATIC_RUNTIME)
  if(NOT MARCSIFT_HAS_STATIC_RUNTIME)
    return()
  endif()
  target_link_options(${program} PRIVATE -static-libstdc++ -static-libgcc -Wl,--as-needed)
  if(NOT MARCSIFT_fmt_STATIC)
    # Debian has no static {fmt}. Using its headers alone would slow every file's build, so one file does that for all.
    set(source "${PROJECT_BINARY_DIR}/generated/fmt_library.cc")
    file(CONFIGURE OUTPUT "${source}" CONTENT [[
#define FMT_HEADER_ONLY
#include <fmt/format.h>
std::string (*marcsift_vformat)(fmt::string_view, fmt::format_args) = &fmt::vformat;
]])
    target_sources(${program} PRIVATE "${source}")
    set_target_properties(${program} PROPERTIES MARCSIFT_HAS_OWN_FMT ON)
    target_include_directories(${program} PRIVATE "${MARCSIFT_fmt_INCLUDE}")
  endif()
endfunction()

# marcsift_install_notices(FOLDER PACKAGE...): the program holds these Debian packages' code, and their licences ask
# that their notices go with it.
function(marcsift_install_notices folder)
  foreach(package IN LISTS ARGN)
    file(REAL_PATH "/usr/share/doc/${package}/copyright" notice)
    install(FILES "${notice}" DESTINATION "${folder}" RENAME "${package}.txt" COMPONENT program OPTIONAL)
  endforeach()
endfunction()
