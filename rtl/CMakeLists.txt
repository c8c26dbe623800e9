# The program holds the Verilog as text, and a run Verilates what it needs.
file(GLOB packages CONFIGURE_DEPENDS */*_pkg.sv)
foreach(package ${packages})
  cubesim_package_header(${package})
endforeach()
add_library(cubesim_rtl_constants INTERFACE)
target_include_directories(cubesim_rtl_constants INTERFACE ${PROJECT_BINARY_DIR}/generated)

cubesim_embed(cubesim_rtl_sources FUNCTION hdl::embedded_sources HEADER hdl/sources.hpp
  FOLDER ${CMAKE_CURRENT_SOURCE_DIR} PATTERNS *.sv *.svh *.f *.vlt)

# Goes once model/synth reads hdl::Sources.
file(STRINGS ${PROJECT_SOURCE_DIR}/model/synth/design.hpp old REGEX "embedded_sources\\(\\);")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/model/synth/design.hpp)
if(old)
  cubesim_embed(cubesim_synth_sources FUNCTION synth::embedded_sources HEADER synth/design.hpp
    FOLDER ${CMAKE_CURRENT_SOURCE_DIR} PATTERNS *.sv *.f)
  target_link_libraries(cubesim_rtl_sources PRIVATE cubesim_synth_sources)
endif()
