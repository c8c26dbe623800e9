# find_package(cubesim) gives cubesim::platform, cubesim::cube3, cubesim::cube4, and the layers
# that they stand on.
include(${CMAKE_CURRENT_LIST_DIR}/model_dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/targets.cmake)
