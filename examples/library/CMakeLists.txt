cmake_minimum_required(VERSION 3.22)
project(list_findings LANGUAGES CXX)

find_package(marcsift 0.1 REQUIRED)

add_executable(list_findings list_findings.cc)
target_link_libraries(list_findings PRIVATE marcsift::marcsift)
