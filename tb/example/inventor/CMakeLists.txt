# A project of its own, built against the installed node kit.
cmake_minimum_required(VERSION 3.25)
project(snapshot CXX)

find_package(cubesim-inventor 0.1 REQUIRED)
add_executable(snapshot snapshot.cpp)
target_link_libraries(snapshot PRIVATE cubesim::inventor)
