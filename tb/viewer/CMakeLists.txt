# The node kit's and the viewer's tests, each under an Xvfb of its own.
find_package(Coin 4.0 REQUIRED)
find_package(OpenGL REQUIRED)
add_executable(kit_driver kit_driver.cpp)
target_link_libraries(kit_driver PRIVATE cubesim_inventor cubesim_options OpenGL::GL
  nlohmann_json::nlohmann_json)
target_compile_options(kit_driver PRIVATE -O0)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME viewer/${name} COMMAND ${CUBESIM_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(viewer/${name} PROPERTIES
    ENVIRONMENT "CUBESIM=$<TARGET_FILE:cubesim>;CUBESIM_BUILD=${PROJECT_BINARY_DIR}" TIMEOUT 600 COST 100)
endforeach()
