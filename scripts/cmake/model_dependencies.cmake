# The libraries that the machines need. The installed CMake package finds them with this file too.

# Each minimum is Debian 12's version or near it. Nothing older is tested.
function(cubesim_require name found minimum)
  if(found AND found VERSION_LESS minimum)
    message(FATAL_ERROR "cubesim needs ${name} ${minimum} or later, and found ${found}")
  endif()
endfunction()

# Given a version itself, find_package() would also refuse a later major one of some libraries.
macro(cubesim_find name minimum)
  find_package(${name} REQUIRED)
  cubesim_require(${name} "${${name}_VERSION}" ${minimum})
endmacro()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  cubesim_require(GCC ${CMAKE_CXX_COMPILER_VERSION} 12)
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  cubesim_require(Clang ${CMAKE_CXX_COMPILER_VERSION} 16)
endif()
find_package(PkgConfig REQUIRED)
cubesim_find(fmt 9)
cubesim_find(glm 0.9.9)
cubesim_find(TBB 2021)
cubesim_find(tomlplusplus 3.3)
find_package(ZLIB REQUIRED)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET libhwy>=1.0.3)
pkg_check_modules(xxHash REQUIRED IMPORTED_TARGET libxxhash>=0.8)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET systemc>=2.3.4)

# SystemC links only with code that claims the C++ standard that it was built as.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
foreach(standard 201703L 202002L 201402L 201103L)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_DEFINITIONS -DSC_CPLUSPLUS=${standard})
  set(CMAKE_REQUIRED_LIBRARIES PkgConfig::SystemC)
  check_cxx_source_compiles("#include <sysc/kernel/sc_ver.h>
    extern \"C\" int sc_main(int, char**) { return 0; }
    int main() { return 0; }" SYSTEMC_BUILT_AS_${standard})
  cmake_pop_check_state()
  if(SYSTEMC_BUILT_AS_${standard})
    set(systemc_standard ${standard})
    break()
  endif()
endforeach()
if(NOT systemc_standard)
  message(FATAL_ERROR "SystemC ${SystemC_VERSION} does not link as C++11, 14, 17 or 20")
endif()
target_compile_definitions(PkgConfig::SystemC INTERFACE SC_CPLUSPLUS=${systemc_standard})
