# Finds the libraries, each as an imported target marcsift::deps::NAME. scripts/packages names their packages.
#
# Loading shared libraries would take longer than answering most questions, so static ones are preferred where
# the system has them. MARCSIFT_PREFER_STATIC=OFF links everything as shared libraries.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

# marcsift_find(NAME HEADER LIBRARY... [NEEDS LIBRARY...]): NEEDS is what the static form calls in turn.
function(marcsift_find name header)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" NEEDS)
  if(TARGET marcsift::deps::${name})
    return()
  endif()
  find_path(MARCSIFT_${name}_INCLUDE "${header}")
  set(static_files "")
  set(shared_files "")
  foreach(library IN LISTS arg_UNPARSED_ARGUMENTS arg_NEEDS)
    find_library(MARCSIFT_${library}_SHARED "${library}")
    # A static library from another folder would be of another release than the headers.
    get_filename_component(folder "${MARCSIFT_${library}_SHARED}" DIRECTORY)
    find_library(MARCSIFT_${library}_STATIC "${CMAKE_STATIC_LIBRARY_PREFIX}${library}${CMAKE_STATIC_LIBRARY_SUFFIX}"
      PATHS "${folder}" NO_DEFAULT_PATH)
    list(APPEND static_files "${MARCSIFT_${library}_STATIC}")
  endforeach()
  foreach(library IN LISTS arg_UNPARSED_ARGUMENTS)
    list(APPEND shared_files "${MARCSIFT_${library}_SHARED}")
  endforeach()
  if(MARCSIFT_PREFER_STATIC AND NOT static_files MATCHES "NOTFOUND")
    set(files "${static_files}")
  else()
    set(files "${shared_files}")
  endif()
  if(NOT MARCSIFT_${name}_INCLUDE OR files MATCHES "NOTFOUND")
    message(FATAL_ERROR "The ${name} library (${header}) is missing. scripts/packages lists what to install.")
  endif()
  add_library(marcsift::deps::${name} INTERFACE IMPORTED)
  target_include_directories(marcsift::deps::${name} INTERFACE "${MARCSIFT_${name}_INCLUDE}")
  target_link_libraries(marcsift::deps::${name} INTERFACE ${files} Threads::Threads ${CMAKE_DL_LIBS})
endfunction()

marcsift_find(icu unicode/uchar.h icui18n icuuc icudata)
# ICU's C++ API changes with each release and Windows lacks it, so the compiler is not shown it.
set_target_properties(marcsift::deps::icu PROPERTIES
  INTERFACE_COMPILE_DEFINITIONS "U_SHOW_CPLUSPLUS_API=0;U_SHOW_CPLUSPLUS_HEADER_API=0")
marcsift_find(expat expat.h expat)
marcsift_find(zlib zlib.h z)
marcsift_find(bzip2 bzlib.h bz2)
marcsift_find(lzma lzma.h lzma)
marcsift_find(zstd zstd.h zstd)
marcsift_find(xxhash xxhash.h xxhash)
marcsift_find(archive archive.h archive NEEDS nettle acl xml2 icuuc icudata z bz2 lzma lz4 zstd)
marcsift_find(fmt fmt/format.h fmt)
if(NOT MARCSIFT_fmt_STATIC)
  set_target_properties(marcsift::deps::fmt PROPERTIES INTERFACE_LINK_LIBRARIES
    "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:MARCSIFT_HAS_OWN_FMT>>>:${MARCSIFT_fmt_SHARED}>;Threads::Threads")
endif()
marcsift_find(sqlite SQLiteCpp/Database.h SQLiteCpp sqlite3)

# Newer RE2 releases need Abseil, whose many libraries only pkg-config knows.
pkg_check_modules(MARCSIFT_RE2 REQUIRED IMPORTED_TARGET re2)
if(MARCSIFT_RE2_LIBRARIES MATCHES "absl")
  add_library(marcsift::deps::re2 INTERFACE IMPORTED)
  target_link_libraries(marcsift::deps::re2 INTERFACE PkgConfig::MARCSIFT_RE2)
else()
  marcsift_find(re2 re2/re2.h re2)
endif()

# Used as headers alone, so that there is no shared library to load.
marcsift_find(toml toml++/toml.h)
# Loaded when a command first uses the network, since it and its own libraries would slow every start.
marcsift_find(curl curl/curl.h)
