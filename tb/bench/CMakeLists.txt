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

add_executable(proxy_methods proxy_methods.cpp)
target_link_libraries(proxy_methods PRIVATE cubesim_gl)

add_executable(rtl_peer EXCLUDE_FROM_ALL rtl_peer.cpp)
target_link_libraries(rtl_peer PRIVATE cubesim_cli)
target_compile_definitions(rtl_peer PRIVATE FAST_SIGNALS="${CMAKE_CURRENT_SOURCE_DIR}/fast_signals.vlt")
set_target_properties(rtl_peer PROPERTIES ENABLE_EXPORTS ON)
