# The Verilated modules that come with the program. A run builds any other when it first needs it.

set(CUBESIM_CUBE3_PIPELINES "" CACHE STRING
  "Pipeline counts of Cube-3's Verilog top to build now. A run defaults to the widest, or to 32")
set(CUBESIM_CUBE3_UNIT_PIPELINES "" CACHE STRING "The same for its units, which default to 8")
set(CUBESIM_CUBE3_SIDE 256 CACHE STRING "The longest side of a volume in those")
set(CUBESIM_VOXELIZER_PIPELINES 4 CACHE STRING "Pipeline counts of the voxelizer's top to build now")
set(CUBESIM_VOXELIZER_FRACTION_BITS 22 CACHE STRING "Fraction bits of its distances, 14 or more")
set(CUBESIM_VOXELIZER_TABLE_BITS 11 CACHE STRING "Address bits of its square-root table")
set(CUBESIM_VOXELIZER_QUEUE_DEPTH 16 CACHE STRING "Depth of its write-back queue")
set(CUBESIM_CHANNEL_DEPTH 2 CACHE STRING "Depth of the channels inside those tops")
set(CUBESIM_RTL_OPTIMIZATION 2 CACHE STRING "The compiler's -O level for Verilated code")

function(cubesim_list_or_default result values default)
  list(JOIN values ", " text)
  if(NOT text)
    set(text ${default})
  endif()
  set(${result} ${text} PARENT_SCOPE)
endfunction()
cubesim_list_or_default(cube3_pipelines "${CUBESIM_CUBE3_PIPELINES}" 32)
cubesim_list_or_default(cube3_unit_pipelines "${CUBESIM_CUBE3_UNIT_PIPELINES}" 8)
file(RELATIVE_PATH installed_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/cubesim)
foreach(layer hdl cosim)
  configure_file(model/${layer}/build_options.hpp.in generated/${layer}/build_options.hpp @ONLY)
endforeach()

# The smallest run that needs a module builds it, with build/prebuilt for its cache.
set(prebuilt ${PROJECT_BINARY_DIR}/prebuilt)
set(prebuilding "")
macro(cubesim_prebuild)
  list(APPEND prebuilding COMMAND ${CMAKE_COMMAND} -E env CUBESIM_CACHE=${prebuilt}
    CXX=${CMAKE_CXX_COMPILER} ${PROJECT_BINARY_DIR}/cubesim ${ARGN} --set image.size=8
    -o ${prebuilt}/run > ${prebuilt}/run.log)
endmacro()
math(EXPR table_entries "1 << ${CUBESIM_VOXELIZER_TABLE_BITS}")
foreach(lanes ${CUBESIM_VOXELIZER_PIPELINES})
  cubesim_prebuild(voxelize builtin:sphere-1 --engine rtl --set pipelines=${lanes}
    --set voxelizer.size=12 --set voxelizer.fraction_bits=${CUBESIM_VOXELIZER_FRACTION_BITS}
    --set voxelizer.table_entries=${table_entries} --set channel.depth=${CUBESIM_CHANNEL_DEPTH}
    --set voxelizer.queue_depth=${CUBESIM_VOXELIZER_QUEUE_DEPTH})
endforeach()
foreach(lanes ${CUBESIM_CUBE3_PIPELINES})
  cubesim_prebuild(render builtin:sphere:4 --engine rtl --set pipelines=${lanes}
    --set channel.depth=${CUBESIM_CHANNEL_DEPTH})
endforeach()
foreach(lanes ${CUBESIM_CUBE3_UNIT_PIPELINES})
  cubesim_prebuild(render builtin:sphere:4 --set pipelines=${lanes}
    --rtl sequencer,cfb,fast_bus,skewed_buffer,trilin,abc_shader,cone)
endforeach()

file(GLOB_RECURSE recipe CONFIGURE_DEPENDS rtl/*.sv rtl/*.f rtl/*.vlt model/hdl/* model/cosim/*_rtl.cpp)
add_custom_command(OUTPUT prebuilt.stamp
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${prebuilt}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${prebuilt}/modules
  ${prebuilding}
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${prebuilt}/headers ${prebuilt}/run ${prebuilt}/run.log
  COMMAND ${CMAKE_COMMAND} -E touch prebuilt.stamp
  DEPENDS ${recipe} ${PROJECT_BINARY_DIR}/generated/hdl/build_options.hpp
    ${PROJECT_BINARY_DIR}/generated/cosim/build_options.hpp
  COMMENT "Verilating the modules that come with the program" VERBATIM)
add_custom_target(prebuilt_modules ALL DEPENDS prebuilt.stamp)
add_dependencies(prebuilt_modules cubesim)
