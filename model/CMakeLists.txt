# A library for each folder. A layer may use those that it lists, and what they use.
add_library(cubesim_options INTERFACE)
target_include_directories(cubesim_options INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
if(CUBESIM_SANITIZE)
  # Left out, for the compiler's time: checks whose faults the address sanitizer mostly sees too.
  set(sanitizers -fsanitize=address,undefined -fno-sanitize=null,object-size,vptr,function
    -fno-sanitize-recover=all)
  target_compile_options(cubesim_options INTERFACE ${sanitizers} -D_GLIBCXX_ASSERTIONS)
  target_link_options(cubesim_options INTERFACE ${sanitizers})
endif()
# No fused multiply-add: the host's tables must come out the same on every processor.
target_compile_options(cubesim_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off $<$<BOOL:${CUBESIM_WERROR}>:-Werror>)
# Packing an item's fields into one vector load, just after they were stored singly, stalls.
target_compile_options(cubesim_options INTERFACE -fno-tree-slp-vectorize)
# GCC 12 sees overlaps in std::string that are not there (its bug 105329).
target_compile_options(cubesim_options INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Kernels are built for AVX-512, AVX2 (or NEON) and one lane at a time.
target_compile_definitions(cubesim_options INTERFACE
  HWY_BROKEN_EMU128=1
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_NEON|HWY_SCALAR))")

function(cubesim_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/(main|plugin)\\.cpp$")
  add_library(cubesim_${name} STATIC ${sources})
  target_link_libraries(cubesim_${name} PUBLIC $<BUILD_INTERFACE:cubesim_options> ${ARGN})
  if(CUBESIM_SANITIZE AND name MATCHES "^(params|io|synth)$")
    target_compile_options(cubesim_${name} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
endfunction()

cubesim_embed(cubesim_report_sources FUNCTION study::report_sources HEADER study/report.hpp
  FOLDER ${PROJECT_SOURCE_DIR}/scripts/report PATTERNS *.py)
cubesim_embed(cubesim_coefficients FUNCTION cost::shipped_files HEADER cost/shipped_files.hpp
  FOLDER ${CMAKE_CURRENT_SOURCE_DIR}/cost PATTERNS coefficients.json)

cubesim_layer(base fmt::fmt PRIVATE TBB::tbb PkgConfig::Highway PkgConfig::xxHash)
cubesim_layer(params cubesim_base PRIVATE tomlplusplus::tomlplusplus)
cubesim_layer(scene cubesim_params glm::glm)
cubesim_layer(io cubesim_scene PRIVATE ${CUBESIM_VOLUME_LIBRARIES} ${CUBESIM_MESH_LIBRARIES}
  ${CMAKE_DL_LIBS} BZip2::BZip2 PNG::PNG ZLIB::ZLIB nlohmann_json::nlohmann_json)
cubesim_layer(sim cubesim_params PkgConfig::SystemC PRIVATE fst)
cubesim_layer(memory cubesim_sim glm::glm)
cubesim_layer(cube cubesim_scene $<BUILD_INTERFACE:cubesim_rtl_constants>)
cubesim_layer(cube3 cubesim_cube cubesim_memory PRIVATE PkgConfig::Highway)
cubesim_layer(cube4 cubesim_cube cubesim_memory PRIVATE PkgConfig::Highway)
cubesim_layer(wires cubesim_cube3 cubesim_cube4)
cubesim_layer(platform cubesim_wires)
cubesim_layer(gl cubesim_memory cubesim_scene PRIVATE PkgConfig::Highway)
cubesim_layer(hdl cubesim_io PRIVATE cubesim_rtl_constants cubesim_rtl_sources)
cubesim_layer(cosim cubesim_wires cubesim_hdl PRIVATE verilator_runtime)
cubesim_layer(reference cubesim_scene)
cubesim_layer(synth cubesim_hdl)
cubesim_layer(cost cubesim_cube cubesim_io PRIVATE cubesim_coefficients)
cubesim_layer(study cubesim_cosim cubesim_cost cubesim_gl cubesim_synth cubesim_reference cubesim_io
  PRIVATE cubesim_report_sources)
cubesim_layer(cli cubesim_study PRIVATE CLI11::CLI11)

# These spend no time worth the compiler's.
foreach(layer params hdl study cli)
  target_compile_options(cubesim_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

# The kernels choose their own vectors. Left to the compiler, `--simd scalar` would have some too.
file(GLOB kernels CONFIGURE_DEPENDS */datapath/*.cpp */*/datapath/*.cpp)
set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
set_source_files_properties(cli/command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS CUBESIM_VERSION="${PROJECT_VERSION}")

# One uses Cube-4's names beside files that use Cube-3's. Verilator's header must not follow SystemC's.
set_source_files_properties(cosim/voxelizer_rtl.cpp cosim/verilog.cpp cosim/recorder.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(cubesim cli/main.cpp)
target_link_libraries(cubesim PRIVATE cubesim_cli)

# The module uses the program's own copy of the layers, as Verilated ones use its runtime.
add_library(cubesim_gdcm MODULE io/volumes/dicom/gdcm/plugin.cpp)
target_link_libraries(cubesim_gdcm PRIVATE cubesim_options fmt::fmt glm::glm
  GdcmMSFF GdcmDSED GdcmDICT GdcmCommon)
set_target_properties(cubesim_gdcm PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(cubesim cubesim_gdcm)
set_target_properties(cubesim PROPERTIES
  ENABLE_EXPORTS ON BUILD_RPATH $ORIGIN INSTALL_RPATH $ORIGIN/${installed_modules})
