cmake_minimum_required(VERSION 3.22)
project(marcsift VERSION 0.1.0 DESCRIPTION "Audit, load and export MARC 21 records" LANGUAGES CXX)

option(MARCSIFT_TESTS "Build the tests" OFF)
option(MARCSIFT_WERROR "Treat warnings as errors" OFF)
option(MARCSIFT_PREFER_STATIC "Link static libraries where the system has them" ON)
set(MARCSIFT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Targets.cmake)

add_subdirectory(marc)
add_subdirectory(validate)

if(MARCSIFT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
