cubesim_find(Catch2 2.13)
include(Catch)
pkg_check_modules(OSMesa REQUIRED IMPORTED_TARGET osmesa)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp gl/*.cpp)
list(REMOVE_DUPLICATES sources)
add_executable(cubesim_tests ${sources})
target_include_directories(cubesim_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(cubesim_tests PRIVATE cubesim_study cubesim_platform verilator_runtime Catch2::Catch2
  PkgConfig::OSMesa)
set_target_properties(cubesim_tests PROPERTIES ENABLE_EXPORTS ON)
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_include_directories(cubesim_tests PRIVATE support/catch3)
endif()
target_compile_options(cubesim_tests PRIVATE -O1)  # The time goes to the model, not to these.
# These configure Catch2's and Verilator's headers, and so must be the first to include them.
set_source_files_properties(support/main.cpp cosim/coverage_test.cpp cosim/icarus_test.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set(CUBESIM_TEST_CACHE ${PROJECT_BINARY_DIR}/rtl-cache CACHE PATH "Where the unit tests keep Verilated modules")
set_source_files_properties(support/main.cpp PROPERTIES
  COMPILE_DEFINITIONS CUBESIM_TEST_CACHE="${CUBESIM_TEST_CACHE}")
catch_discover_tests(cubesim_tests PROPERTIES TIMEOUT 300)

if(CUBESIM_SANITIZE)
  add_executable(fuzz_parsers fuzz/parsers.cpp fuzz/mesh_parsers.cpp fuzz/volume_parsers.cpp)
  target_link_libraries(fuzz_parsers PRIVATE cubesim_synth cubesim_memory -fsanitize=fuzzer)
endif()

# The first python3 on PATH may not be the one that sees the system's modules.
function(has_test_modules result candidate)
  execute_process(COMMAND ${candidate} -c "import numpy, pandas, PIL, pytest" RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(CUBESIM_PYTHON python3 HINTS /usr/bin VALIDATOR has_test_modules REQUIRED)

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli/${name} COMMAND ${CUBESIM_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(cli/${name} PROPERTIES
    ENVIRONMENT CUBESIM=$<TARGET_FILE:cubesim> TIMEOUT 600 COST 100)
endforeach()

# Reported on their own, so that a run without them says so.
set_tests_properties(cli/test_slurm PROPERTIES
  SKIP_REGULAR_EXPRESSION "SKIPPED [^\n]*not a loopback address")
set_tests_properties(cli/test_public_data PROPERTIES
  SKIP_REGULAR_EXPRESSION "SKIPPED [^\n]*CUBESIM_DATA is not set")
