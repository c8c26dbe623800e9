# What the program needs in order to load Verilated modules, which model/hdl builds during a run.

# Writes rtl/NAME_pkg.hpp with a package's integers, in the namespace NAME:
# `localparam int Planes = 7;` becomes kPlanes.
function(cubesim_package_header package)
  get_filename_component(name ${package} NAME_WE)
  string(REGEX REPLACE "_pkg$" "" space ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${package})
  file(READ ${package} text)
  string(REGEX MATCHALL "localparam int [A-Za-z0-9]+ = [0-9]+" constants "${text}")
  list(TRANSFORM constants REPLACE "localparam int " "inline constexpr int k")
  list(JOIN constants ";\n" lines)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/rtl/${name}.hpp CONTENT
    "// Made by the build from ${name}.sv.\n#pragma once\nnamespace cubesim::${space} {\n${lines};\n}\n")
endfunction()

# Verilator's runtime, as one object file so that a program holds all of it. A program that loads
# modules must export its symbols. cosim/verilog.cpp says what $finish, $stop and a fatal error do.
set(runtime_parts verilated verilated_dpi verilated_threads verilated_cov)
list(TRANSFORM runtime_parts REPLACE "(.+)" "#include <\\1.cpp>\n")
string(JOIN "" runtime_text ${runtime_parts})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/verilator_runtime.cpp CONTENT "${runtime_text}")
add_library(verilator_runtime STATIC ${PROJECT_BINARY_DIR}/verilator_runtime.cpp)
target_include_directories(verilator_runtime SYSTEM PUBLIC
  ${VERILATOR_ROOT}/include ${VERILATOR_ROOT}/include/vltstd)
target_compile_definitions(verilator_runtime PRIVATE VL_USER_FINISH VL_USER_STOP VL_USER_FATAL)
target_compile_options(verilator_runtime PRIVATE -w -O1)
find_package(Threads REQUIRED)
target_link_libraries(verilator_runtime PUBLIC Threads::Threads)
set_target_properties(verilator_runtime PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
