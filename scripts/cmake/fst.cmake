# GTKWave's FST library, compiled from the sources in Verilator's package: libfst up to
# Verilator 5.048, and libfstwriter after it.
set(fst_folder ${VERILATOR_ROOT}/include)
add_library(fst STATIC)
if(EXISTS ${fst_folder}/fstcpp/fstcpp_writer.h)
  file(GLOB fst_sources ${fst_folder}/fstcpp/*.cpp)
  # The volume readers' LZ4, by its path, since this library is installed.
  target_include_directories(fst PRIVATE ${Lz4_INCLUDE})
  target_link_libraries(fst PRIVATE ${Lz4_LIBRARY})
  target_compile_definitions(fst INTERFACE CUBESIM_LIBFSTWRITER)
  # It leaves its debugging checks on, and one of them aborts if the disk is full.
  set(fst_checks ${PROJECT_BINARY_DIR}/generated/fst_checks.h)
  file(CONFIGURE OUTPUT ${fst_checks} CONTENT
    "#include <fstcpp/fstcpp_assertion.h>\n#undef FST_DCHECK_EQ\n#define FST_DCHECK_EQ(a, b)\n")
  target_compile_options(fst PRIVATE -include ${fst_checks})
elseif(EXISTS ${fst_folder}/gtkwave/fstapi.h)
  set(fst_sources fstapi.c fastlz.c lz4.c)
  list(TRANSFORM fst_sources PREPEND ${fst_folder}/gtkwave/)
  target_compile_definitions(fst PRIVATE FST_CONFIG_INCLUDE="fst_config.h")
else()
  message(FATAL_ERROR "cubesim cannot write FST waveforms with Verilator ${verilator_VERSION}: "
    "${fst_folder} has neither fstcpp/fstcpp_writer.h nor gtkwave/fstapi.h")
endif()
target_sources(fst PRIVATE ${fst_sources})
target_compile_options(fst PRIVATE -w -O2)
target_include_directories(fst SYSTEM PUBLIC $<BUILD_INTERFACE:${fst_folder}>)
target_link_libraries(fst PUBLIC ZLIB::ZLIB)
set_target_properties(fst PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
