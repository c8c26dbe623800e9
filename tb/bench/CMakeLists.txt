# The peers that the benchmarks measure against.
add_executable(bare_clock bare_clock.cpp)
target_link_libraries(bare_clock PRIVATE cubesim_options PkgConfig::SystemC)

cubesim_import(OpenVDB openvdb openvdb/openvdb.h "")
add_executable(openvdb_peer openvdb_peer.cpp)
target_link_libraries(openvdb_peer PRIVATE cubesim_cube4 cubesim_io OpenVDB TBB::tbb)
