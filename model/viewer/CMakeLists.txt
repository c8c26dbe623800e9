# The program behind `cubesim view`. SoQt brings the Qt that it was built with, 5 or 6.
find_package(SoQt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(cubesim-view ${sources})
target_link_libraries(cubesim-view PRIVATE cubesim_options cubesim_inventor SoQt::SoQt
  nlohmann_json::nlohmann_json)
target_compile_options(cubesim-view PRIVATE $<$<CONFIG:Release>:-O1>)  # Its children do the work.
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(cubesim-view PROPERTIES INSTALL_RPATH $ORIGIN/${lib_from_bin})
install(TARGETS cubesim-view COMPONENT viewer)
