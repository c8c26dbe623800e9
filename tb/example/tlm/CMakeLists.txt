# A project of its own, built against an installed cubesim.
cmake_minimum_required(VERSION 3.25)
project(testbench CXX)

find_package(cubesim 0.1 REQUIRED)
add_executable(testbench testbench.cpp)
target_link_libraries(testbench PRIVATE cubesim::platform)
