# find_package(cubesim-inventor) gives the target cubesim::inventor.
include(CMakeFindDependencyMacro)
find_dependency(Coin 4.0)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
