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

function(marcsift_embed target)
  set(root "${PROJECT_BINARY_DIR}/generated")
  foreach(file IN LISTS ARGN)
    get_filename_component(input "${file}" ABSOLUTE)
    get_filename_component(base "${file}" NAME)
    string(MAKE_C_IDENTIFIER "${base}" stem)
    string(REPLACE "_" ";" words "${stem}")
    set(name k)
    foreach(word IN LISTS words)
      string(SUBSTRING "${word}" 0 1 initial)
      string(SUBSTRING "${word}" 1 -1 rest)
      string(TOUPPER "${initial}" initial)
      string(APPEND name "${initial}${rest}")
    endforeach()
    file(CONFIGURE OUTPUT "${root}/embedded/${stem}.h" CONTENT
      "#pragma once\n#include <string_view>\nnamespace marcsift::embedded { extern const std::string_view ${name}; }\n")
    add_custom_command(
      OUTPUT "${root}/embedded/${stem}.cc"
      COMMAND "${CMAKE_COMMAND}" "-Dinput=${input}" "-Doutput=${root}/embedded/${stem}.cc" "-Dname=${name}"
              "-Dheader=embedded/${stem}.h" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      DEPENDS "${input}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      COMMENT "Embedding ${base}"
      VERBATIM)
    target_sources(${target} PRIVATE "${root}/embedded/${stem}.cc")
  endforeach()
  target_include_directories(${target} PRIVATE "${root}")
endfunction()
