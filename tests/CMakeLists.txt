find_package(GTest REQUIRED)
include(GoogleTest)

add_library(marcsift_test_support STATIC)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
target_sources(marcsift_test_support PRIVATE ${support_sources})
target_include_directories(marcsift_test_support PUBLIC "${PROJECT_SOURCE_DIR}")
target_compile_options(marcsift_test_support PRIVATE -O0)
target_compile_definitions(marcsift_test_support PRIVATE
  "MARCSIFT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"" "MARCSIFT_PROGRAM_DIR=\"${PROJECT_BINARY_DIR}\"")
target_link_libraries(marcsift_test_support PUBLIC marcsift_marc marcsift::deps::fmt GTest::gmock_main)

# marcsift_tests(FOLDER LIBRARY...) builds tests/FOLDER/*.cc as the program FOLDER_tests.
function(marcsift_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cc")
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  # Test code spends its time in the libraries; optimizing it would only slow the build.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_link_libraries(${folder}_tests PRIVATE marcsift_test_support ${ARGN})
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

marcsift_tests(marc)
add_dependencies(marc_tests marcsift)
marcsift_tests(validate marcsift_validate)
marcsift_tests(query marcsift_import marcsift_output)
marcsift_tests(import marcsift_import marcsift_output)
marcsift_tests(cluster marcsift_cluster)
foreach(helper catalog random_catalog random_question reference)
  target_sources(cluster_tests PRIVATE query/${helper}.cc)
endforeach()
marcsift_tests(api marcsift_api)
marcsift_tests(edit marcsift_api)
marcsift_tests(web)
add_dependencies(web_tests marcsift)
marcsift_tests(cli marcsift_cli)
add_library(faults MODULE faults/faults.cc)
foreach(program cli_tests cluster_tests)
  add_dependencies(${program} marcsift faults)
  target_compile_definitions(${program} PRIVATE "MARCSIFT_FAULTS_LIBRARY=\"$<TARGET_FILE:faults>\"")
endforeach()

add_subdirectory(fuzz)

# Named here so that they are linted. scripts/check-install and scripts/check-release build them against the
# installed library.
foreach(source IN ITEMS ../examples/library/list_findings.cc release/release_1.cc)
  get_filename_component(name "${source}" NAME_WE)
  add_library(${name}_object OBJECT EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(${name}_object PRIVATE marcsift_api)
endforeach()
