marcsift_find(cli11 CLI/CLI.hpp)
marcsift_find(edit editline/readline.h edit NEEDS tinfo bsd md)
marcsift_folder(cli USES web api base LIBRARIES cli11 edit)
target_compile_definitions(marcsift_cli PRIVATE "MARCSIFT_VERSION=\"${PROJECT_VERSION}\"")

add_executable(marcsift main.cc)
target_link_libraries(marcsift PRIVATE marcsift_cli marcsift_options)
set_target_properties(marcsift PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(WIN32)
  target_sources(marcsift PRIVATE windows/marcsift.rc)
  return()
endif()
marcsift_start_quickly(marcsift)

# The program writes its own man page and completions, from the one definition in command.h.
foreach(what man bash zsh fish)
  set(file "${PROJECT_BINARY_DIR}/generated/marcsift.${what}")
  add_custom_command(TARGET marcsift POST_BUILD COMMAND marcsift --generate ${what} > "${file}" BYPRODUCTS "${file}" VERBATIM)
endforeach()
