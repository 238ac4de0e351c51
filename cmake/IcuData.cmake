# marcsift_trim_icu_data(PROGRAM) gives the program its own copy of ICU's data, so that the linker leaves the whole
# out. The copy has every code page, the root collation, and the tables of normalization and properties. It lacks the
# locales, and what breaks lines or names characters. Without ICU's tools, nothing is trimmed.
#
# Run as a script, this file makes the copy.
if(CMAKE_SCRIPT_MODE_FILE)
  function(run)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${folder}" OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
    string(STRIP "${output}" output)
    set(output "${output}" PARENT_SCOPE)
  endfunction()
  file(REMOVE_RECURSE "${folder}")
  file(MAKE_DIRECTORY "${folder}")
  run("${ar}" t "${library}")
  # As in icudt72l_dat.o. The tools want the data under the name icudt72l.dat.
  string(REGEX MATCH "^(icudt[0-9]+)[lb]" name "${output}")
  set(symbol "${CMAKE_MATCH_1}_dat")
  set(object "${output}")
  run("${ar}" x "${library}")
  run("${objcopy}" -O binary --only-section=.rodata "${object}" "${name}.dat")
  run("${icupkg}" --list "${name}.dat")
  string(REPLACE "\n" ";" unused "${output}")
  list(FILTER unused EXCLUDE REGEX "\\.cnv$|^(cnvalias|uemoji|ulayout|coll/ucadata)\\.icu$|^nfkc\\.nrm$|^coll/root\\.res$")
  list(JOIN unused "\n" unused)
  file(WRITE "${folder}/unused.txt" "${unused}\n")
  run("${icupkg}" --ignore-deps --remove unused.txt "${name}.dat")
  file(REMOVE "${folder}/${object}")
  file(WRITE "${folder}/icu_data.cc"
    "asm(R\"(.section .rodata\n.balign 16\n.globl ${symbol}\n${symbol}: .incbin \"${folder}/${name}.dat\"\n.previous)\");\n")
  return()
endif()

function(marcsift_trim_icu_data program)
  find_program(MARCSIFT_ICUPKG icupkg PATHS /usr/sbin)
  if(NOT MARCSIFT_ICUPKG OR NOT CMAKE_OBJCOPY OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
  endif()
  set(folder "${PROJECT_BINARY_DIR}/generated/icu")
  add_custom_command(
    OUTPUT "${folder}/icu_data.cc"
    COMMAND "${CMAKE_COMMAND}" "-Dfolder=${folder}" "-Dlibrary=${MARCSIFT_icudata_STATIC}" "-Dar=${CMAKE_AR}"
            "-Dobjcopy=${CMAKE_OBJCOPY}" "-Dicupkg=${MARCSIFT_ICUPKG}" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS "${MARCSIFT_icudata_STATIC}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Trimming ICU's data"
    VERBATIM)
  target_sources(${program} PRIVATE "${folder}/icu_data.cc")
  set_source_files_properties("${folder}/icu_data.cc" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
