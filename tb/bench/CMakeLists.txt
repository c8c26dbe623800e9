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

# Our own Verilog at its best: no assertions, few readable signals, and this processor's instructions.
set(CUBESIM_RTL_OPTIMIZATION 3)
set(CUBESIM_RTL_SIGNALS ${CMAKE_CURRENT_SOURCE_DIR}/fast_signals.vlt)
set(CUBESIM_RTL_FLAGS --x-initial fast)
add_library(fast_rtl STATIC EXCLUDE_FROM_ALL)
cubesim_verilate(fast_rtl TOP cube3 CLASS Vfast_cube3 SOURCES ${cube3_sources}
  PARAMETERS Lanes=32 Side=${CUBESIM_CUBE3_SIDE} ChannelDepth=${CUBESIM_CHANNEL_DEPTH})
cubesim_verilate(fast_rtl TOP voxelizer CLASS Vfast_voxelizer SOURCES ${voxelizer_sources}
  PARAMETERS Lanes=8 ${voxelizer_parameters})
cubesim_write_catalogue(fast_rtl fast_catalogue)
cubesim_share_runtime(fast_rtl)
target_compile_options(fast_rtl PRIVATE -march=native)
add_executable(rtl_peer EXCLUDE_FROM_ALL rtl_peer.cpp)
target_link_libraries(rtl_peer PRIVATE cubesim_cli fast_rtl)
