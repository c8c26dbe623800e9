# A project of its own, built against an installed cubesim and Verilator.
cmake_minimum_required(VERSION 3.25)
project(testbench CXX)

find_package(cubesim 0.1 REQUIRED)
find_package(verilator REQUIRED)
set(RTL ${cubesim_RTL_DIR} CACHE PATH "cubesim's Verilog, or your copy of it")

add_executable(testbench testbench.cpp)
target_link_libraries(testbench PRIVATE cubesim::platform)
verilate(testbench SYSTEMC PREFIX Vtrilin TOP_MODULE trilin VERILATOR_ARGS -GLanes=4
  SOURCES ${RTL}/common/common_pkg.sv ${RTL}/common/cube_pkg.sv ${RTL}/cube3/cube3_pkg.sv
    ${RTL}/common/delay.sv ${RTL}/common/pipe_control.sv ${RTL}/cube3/lerp.sv ${RTL}/cube3/trilin.sv)
