# Builds Verilog into the simulator.

set(CUBESIM_RTL_OPTIMIZATION 2 CACHE STRING "The compiler's -O level for Verilated code")
set(CUBESIM_RTL_SIGNALS ${PROJECT_SOURCE_DIR}/rtl/signals.vlt)
# Whole, the widest top's functions take the compiler more than twice as long.
set(CUBESIM_RTL_FLAGS --assert --output-split-cfuncs 1000)

# Writes rtl/NAME.hpp with a package's integers: `localparam int Planes = 7;` becomes kPlanes.
function(cubesim_package_header package space)
  get_filename_component(name ${package} NAME_WE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${package})
  file(READ ${package} text)
  string(REGEX MATCHALL "localparam int [A-Za-z0-9]+ = [0-9]+" constants "${text}")
  list(TRANSFORM constants REPLACE "localparam int " "inline constexpr int k")
  list(JOIN constants ";\n" lines)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/rtl/${name}.hpp CONTENT
    "// Made by the build from ${name}.sv.\n#pragma once\nnamespace cubesim::${space} {\n${lines};\n}\n")
endfunction()

# Verilates module TOP from SOURCES as class CLASS, with PARAMETERS as NAME=VALUE, into `target`.
# FLAGS go to Verilator. Adds it to the list for cubesim_write_catalogue().
function(cubesim_verilate target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TOP;CLASS" "SOURCES;PARAMETERS;FLAGS")
  list(TRANSFORM arg_PARAMETERS PREPEND -G OUTPUT_VARIABLE overrides)
  # Verilator 5.006 can leave a loop variable undeclared when it rolls up assignments.
  verilate(${target} PREFIX ${arg_CLASS} TOP_MODULE ${arg_TOP}
    SOURCES ${CUBESIM_RTL_SIGNALS} ${arg_SOURCES}
    VERILATOR_ARGS -O3 -fno-reloop --x-assign fast --output-split 0 ${CUBESIM_RTL_FLAGS}
      ${overrides} ${arg_FLAGS}
    OPT_GLOBAL -O1)

  # One translation unit for the start-up code, and one for the rest: Verilator's headers take
  # longer to compile than most of its files.
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "/${arg_CLASS}\\.dir/.*\\.cpp$")
  foreach(source ${sources})
    set(group ${arg_CLASS}_fast)
    if(source MATCHES "(Slow|Syms|Dpi)\\.cpp$")
      set(group ${arg_CLASS}_slow)
    endif()
    set_source_files_properties(${source} PROPERTIES HEADER_FILE_ONLY ON)
    string(APPEND ${group} "#include \"${source}\"\n")
  endforeach()
  foreach(group_and_level fast:${CUBESIM_RTL_OPTIMIZATION} slow:0)
    string(REPLACE ":" ";" parts ${group_and_level})
    list(GET parts 0 group)
    list(GET parts 1 level)
    set(unity ${CMAKE_CURRENT_BINARY_DIR}/${arg_CLASS}_${group}.cpp)
    file(CONFIGURE OUTPUT ${unity} CONTENT "${${arg_CLASS}_${group}}")
    set_source_files_properties(${unity} PROPERTIES COMPILE_OPTIONS -O${level} OBJECT_DEPENDS "${sources}")
    target_sources(${target} PRIVATE ${unity})
  endforeach()

  list(TRANSFORM arg_PARAMETERS REPLACE "(.+)=(.+)" "{\"\\1\", \\2}")
  list(JOIN arg_PARAMETERS ", " values)
  set_property(TARGET ${target} APPEND_STRING PROPERTY CUBESIM_INCLUDES "#include <${arg_CLASS}.h>\n")
  set_property(TARGET ${target} APPEND_STRING PROPERTY CUBESIM_MODULES
    "      built<${arg_CLASS}>(\"${arg_TOP}\", {${values}}),\n")
endfunction()

# Defines cosim::FUNCTION(), which lists the target's modules.
function(cubesim_write_catalogue target function)
  get_target_property(includes ${target} CUBESIM_INCLUDES)
  get_target_property(modules ${target} CUBESIM_MODULES)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${file} CONTENT "${includes}#include \"cosim/catalogue.hpp\"
namespace cubesim::cosim {
std::vector<BuiltModule>& ${function}() {
  static std::vector<BuiltModule> all = {
${modules}  };
  return all;
}
}
")
  set_source_files_properties(${file} PROPERTIES COMPILE_OPTIONS -O0)
  target_sources(${target} PRIVATE ${file})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/model)
  target_compile_options(${target} PRIVATE -w)
  set_target_properties(${target} PROPERTIES SYSTEM ON EXPORT_COMPILE_COMMANDS OFF)
endfunction()

# Makes a second library of modules use cubesim_rtl's copy of Verilator's runtime.
function(cubesim_share_runtime target)
  get_target_property(runtime ${target} SOURCES)
  list(FILTER runtime INCLUDE REGEX "^${VERILATOR_ROOT}/")
  list(FILTER runtime EXCLUDE REGEX "verilated_cov")
  set_source_files_properties(${runtime} PROPERTIES HEADER_FILE_ONLY ON)
  target_link_libraries(${target} PRIVATE cubesim_rtl)
endfunction()
