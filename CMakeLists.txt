cmake_minimum_required(VERSION 3.25)
project(cubesim VERSION 0.1.0 LANGUAGES C CXX)

option(CUBESIM_TESTS "Build the testbenches" OFF)
option(CUBESIM_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(scripts/cmake/dependencies.cmake)
add_subdirectory(rtl)
add_subdirectory(model)

if(CUBESIM_TESTS)
  enable_testing()
  add_subdirectory(tb)
endif()
