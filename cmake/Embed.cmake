# marcsift_embed(TARGET FILE...) compiles text files into TARGET. The file codes/languages.txt becomes
# `marcsift::embedded::kLanguagesTxt`, a string_view declared in "embedded/languages_txt.h".
#
# Run as a script, this file does the conversion of one file.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ "${input}" hex HEX)
  string(LENGTH "${hex}" digits)
  math(EXPR size "${digits} / 2")
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  file(WRITE "${output}"
    "#include \"${header}\"\n"
    "constinit const std::string_view marcsift::embedded::${name}{\"${escaped}\", ${size}};\n")
  return()
endif()

# Sets two variables to what a file of this name becomes: the stem of its header, and its constant.
function(marcsift_embedded_names base stem_variable name_variable)
  string(MAKE_C_IDENTIFIER "${base}" stem)
  string(REPLACE "_" ";" words "${stem}")
  set(name k)
  foreach(word IN LISTS words)
    string(SUBSTRING "${word}" 0 1 initial)
    string(SUBSTRING "${word}" 1 -1 rest)
    string(TOUPPER "${initial}" initial)
    string(APPEND name "${initial}${rest}")
  endforeach()
  set(${stem_variable} "${stem}" PARENT_SCOPE)
  set(${name_variable} "${name}" PARENT_SCOPE)
endfunction()

function(marcsift_embed target)
  set(root "${PROJECT_BINARY_DIR}/generated")
  # A target with generated files would wait for all the libraries that it uses.
  if(NOT TARGET ${target}_files)
    add_library(${target}_files OBJECT)
    target_include_directories(${target}_files PRIVATE "${root}")
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_files>)
  endif()
  foreach(file IN LISTS ARGN)
    get_filename_component(input "${file}" ABSOLUTE)
    get_filename_component(base "${file}" NAME)
    marcsift_embedded_names("${base}" stem name)
    file(CONFIGURE OUTPUT "${root}/embedded/${stem}.h" CONTENT
      "#pragma once\n#include <string_view>\nnamespace marcsift::embedded { extern const std::string_view ${name}; }\n")
    add_custom_command(
      OUTPUT "${root}/embedded/${stem}.cc"
      COMMAND "${CMAKE_COMMAND}" "-Dinput=${input}" "-Doutput=${root}/embedded/${stem}.cc" "-Dname=${name}"
              "-Dheader=embedded/${stem}.h" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      DEPENDS "${input}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      COMMENT "Embedding ${base}"
      VERBATIM)
    target_sources(${target}_files PRIVATE "${root}/embedded/${stem}.cc")
  endforeach()
  target_include_directories(${target} PRIVATE "${root}")
endfunction()
