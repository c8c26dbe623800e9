# The peers that the benchmarks measure against.
add_executable(bare_clock bare_clock.cpp)
target_link_libraries(bare_clock PRIVATE cubesim_options PkgConfig::SystemC)

cubesim_import(OpenVDB openvdb openvdb/openvdb.h "")
add_executable(openvdb_peer openvdb_peer.cpp)
target_link_libraries(openvdb_peer PRIVATE cubesim_cube4 cubesim_io OpenVDB TBB::tbb)

pkg_check_modules(OSMesa REQUIRED IMPORTED_TARGET osmesa)
add_executable(llvmpipe_peer llvmpipe_peer.cpp ../gl/mesa.cpp)
target_include_directories(llvmpipe_peer PRIVATE ..)
target_link_libraries(llvmpipe_peer PRIVATE cubesim_study PkgConfig::OSMesa)

add_executable(pins_peer pins_peer.cpp)
target_include_directories(pins_peer PRIVATE ..)
target_link_libraries(pins_peer PRIVATE cubesim_platform)

# Tests build the examples against the installed package. Here they are for the linter.
execute_process(COMMAND verilator --sc --Mdir ${CMAKE_CURRENT_BINARY_DIR}/trilin --top-module trilin
  -GLanes=4 -F ${PROJECT_SOURCE_DIR}/rtl/cube3/files.f COMMAND_ERROR_IS_FATAL ANY)
file(GLOB_RECURSE examples ../example/*.cpp)
add_library(examples OBJECT EXCLUDE_FROM_ALL ${examples})
set_target_properties(examples PROPERTIES UNITY_BUILD OFF)
target_include_directories(examples SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/trilin)
target_link_libraries(examples PRIVATE cubesim_platform verilator_runtime)

add_executable(proxy_methods proxy_methods.cpp)
target_link_libraries(proxy_methods PRIVATE cubesim_gl)

add_executable(rtl_peer EXCLUDE_FROM_ALL rtl_peer.cpp)
target_link_libraries(rtl_peer PRIVATE cubesim_cli)
target_compile_definitions(rtl_peer PRIVATE FAST_SIGNALS="${CMAKE_CURRENT_SOURCE_DIR}/fast_signals.vlt")
set_target_properties(rtl_peer PROPERTIES ENABLE_EXPORTS ON)
