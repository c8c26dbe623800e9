# find_package(cubesim) gives cubesim::platform, cubesim::cube3, cubesim::cube4, and the layers
# that they stand on.
# cubesim_RTL_DIR is the Verilog, which comes with the program.
get_filename_component(cubesim_RTL_DIR "${CMAKE_CURRENT_LIST_DIR}/@rtl_from_package@" ABSOLUTE)
include(${CMAKE_CURRENT_LIST_DIR}/model_dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
