# The program holds the Verilog as text, and a run Verilates what it needs.
file(GLOB packages CONFIGURE_DEPENDS */*_pkg.sv)
foreach(package ${packages})
  cubesim_package_header(${package})
endforeach()
add_library(cubesim_rtl_constants INTERFACE)
target_include_directories(cubesim_rtl_constants INTERFACE ${PROJECT_BINARY_DIR}/generated)

cubesim_embed(cubesim_rtl_sources FUNCTION hdl::embedded_sources HEADER hdl/sources.hpp
  FOLDER ${CMAKE_CURRENT_SOURCE_DIR} PATTERNS *.sv *.svh *.f *.vlt)
