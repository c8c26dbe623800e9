set(CUBESIM_CUBE3_PIPELINES "8;32" CACHE STRING "Pipeline counts of Cube-3's Verilog top")
set(CUBESIM_CUBE3_UNIT_PIPELINES 8 CACHE STRING "Pipeline counts of its units that have banks")
set(CUBESIM_CUBE3_SIDE 256 CACHE STRING "The longest side of a volume in its Verilog")
set(CUBESIM_VOXELIZER_PIPELINES "1;2;4;8" CACHE STRING "Pipeline counts of the voxelizer's Verilog top")
set(CUBESIM_VOXELIZER_FRACTION_BITS 22 CACHE STRING "Fraction bits of its distances, 14 or more")
set(CUBESIM_VOXELIZER_TABLE_BITS 11 CACHE STRING "Address bits of its square-root table")
set(CUBESIM_VOXELIZER_QUEUE_DEPTH 16 CACHE STRING "Depth of its write-back queue")
set(CUBESIM_CHANNEL_DEPTH 2 CACHE STRING "Depth of the channels inside a Verilog top")

cubesim_package_header(${CMAKE_CURRENT_SOURCE_DIR}/common/common_pkg.sv common)
cubesim_package_header(${CMAKE_CURRENT_SOURCE_DIR}/common/cube_pkg.sv cube)
cubesim_package_header(${CMAKE_CURRENT_SOURCE_DIR}/cube3/cube3_pkg.sv cube3)
cubesim_package_header(${CMAKE_CURRENT_SOURCE_DIR}/cube4/cube4_pkg.sv cube4)
add_library(cubesim_rtl_constants INTERFACE)
target_include_directories(cubesim_rtl_constants INTERFACE ${PROJECT_BINARY_DIR}/generated)

# All modules share one library, so that Verilator's runtime is compiled once.
add_library(cubesim_rtl STATIC)

file(STRINGS cube4/files.f sources)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/cube4/)
set(fraction FractionBits=${CUBESIM_VOXELIZER_FRACTION_BITS})
set(table TableBits=${CUBESIM_VOXELIZER_TABLE_BITS})
set(queue QueueDepth=${CUBESIM_VOXELIZER_QUEUE_DEPTH})
set(top ${fraction} ${table} ${queue} ChannelDepth=${CUBESIM_CHANNEL_DEPTH})

# The units are one lane wide, and a run makes as many as it has pipelines.
cubesim_verilate(cubesim_rtl TOP scanner CLASS Vscanner SOURCES ${sources})
cubesim_verilate(cubesim_rtl TOP distance_unit CLASS Vdistance_unit SOURCES ${sources} PARAMETERS Slice=1)
cubesim_verilate(cubesim_rtl TOP region CLASS Vregion SOURCES ${sources} PARAMETERS ${fraction})
cubesim_verilate(cubesim_rtl TOP density_lut CLASS Vdensity_lut SOURCES ${sources} PARAMETERS ${table})
cubesim_verilate(cubesim_rtl TOP write_back CLASS Vwrite_back SOURCES ${sources} PARAMETERS ${queue})
foreach(lanes ${CUBESIM_VOXELIZER_PIPELINES})
  cubesim_verilate(cubesim_rtl TOP voxelizer CLASS Vvoxelizer${lanes} SOURCES ${sources}
    PARAMETERS Lanes=${lanes} ${top})
endforeach()
set(voxelizer_sources ${sources} PARENT_SCOPE)
set(voxelizer_parameters ${top} PARENT_SCOPE)

file(STRINGS cube3/files.f sources)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/cube3/)
set(side Side=${CUBESIM_CUBE3_SIDE})
foreach(slice sequencer trilin shader_lanes cone_node)
  cubesim_verilate(cubesim_rtl TOP ${slice} CLASS V${slice} SOURCES ${sources})
endforeach()
foreach(lanes ${CUBESIM_CUBE3_UNIT_PIPELINES})
  cubesim_verilate(cubesim_rtl TOP fast_bus CLASS Vfast_bus${lanes} SOURCES ${sources}
    PARAMETERS Lanes=${lanes})
  foreach(unit cfb skewed_buffer abc_shader cone)
    cubesim_verilate(cubesim_rtl TOP ${unit} CLASS V${unit}${lanes} SOURCES ${sources}
      PARAMETERS Lanes=${lanes} ${side})
  endforeach()
endforeach()
foreach(lanes ${CUBESIM_CUBE3_PIPELINES})
  cubesim_verilate(cubesim_rtl TOP cube3 CLASS Vcube3_${lanes} SOURCES ${sources}
    PARAMETERS Lanes=${lanes} ${side} ChannelDepth=${CUBESIM_CHANNEL_DEPTH})
endforeach()
set(cube3_sources ${sources} PARENT_SCOPE)

cubesim_write_catalogue(cubesim_rtl catalogue)
cubesim_embed(cubesim_rtl_sources FUNCTION synth::embedded_sources HEADER synth/design.hpp
  FOLDER ${CMAKE_CURRENT_SOURCE_DIR} PATTERNS *.sv *.f)
