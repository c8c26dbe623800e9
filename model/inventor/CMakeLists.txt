# The node kit. It links no other layer: its pictures come from a `cubesim serve` that it starts.
find_package(Coin 4.0 REQUIRED)
find_package(OpenGL REQUIRED)
find_package(Threads REQUIRED)
find_package(X11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(cubesim_inventor SHARED ${sources})
add_library(cubesim::inventor ALIAS cubesim_inventor)
target_link_libraries(cubesim_inventor PUBLIC Coin::Coin
  PRIVATE cubesim_options OpenGL::GL Threads::Threads glm::glm nlohmann_json::nlohmann_json
  X11::X11 ${CMAKE_DL_LIBS})
# Xlib's macros must reach no other file.
set_source_files_properties(offscreen.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(cubesim_inventor INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/model>)
target_compile_features(cubesim_inventor INTERFACE cxx_std_17)
target_compile_options(cubesim_inventor PRIVATE $<$<CONFIG:Release>:-O1>)  # The child does the work.
file(RELATIVE_PATH bin_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_BINDIR})
target_compile_definitions(cubesim_inventor PRIVATE GL_GLEXT_PROTOTYPES
  CUBESIM_BIN_FROM_LIB="${bin_from_lib}")
set_target_properties(cubesim_inventor PROPERTIES EXPORT_NAME inventor OUTPUT_NAME cubesim-inventor
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/cubesim)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/cubesim-inventor)
install(TARGETS cubesim_inventor EXPORT cubesim-inventor INCLUDES DESTINATION ${headers}
  LIBRARY COMPONENT viewer)
install(FILES volume_kit.hpp DESTINATION ${headers}/inventor COMPONENT viewer)
install(EXPORT cubesim-inventor NAMESPACE cubesim:: FILE targets.cmake DESTINATION ${package}
  COMPONENT viewer)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(cubesim-inventor-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cubesim-inventor-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/cubesim-inventor-config-version.cmake
  DESTINATION ${package} COMPONENT viewer)
