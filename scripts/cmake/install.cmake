# `cmake --install` and CPack. The program holds its Verilog and its reports' Python within itself.
install(TARGETS cubesim COMPONENT program)
install(TARGETS cubesim_gdcm DESTINATION ${CMAKE_INSTALL_LIBDIR}/cubesim COMPONENT program)
install(FILES scripts/completion.bash RENAME cubesim
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT program)
install(DIRECTORY ${PROJECT_BINARY_DIR}/prebuilt DESTINATION ${CMAKE_INSTALL_LIBDIR}/cubesim
  COMPONENT program OPTIONAL FILES_MATCHING PATTERN *.so)
# rtl/ is there to be copied, for --rtl-dir.
install(DIRECTORY traces rtl DESTINATION ${CMAKE_INSTALL_DATADIR}/cubesim COMPONENT program
  USE_SOURCE_PERMISSIONS PATTERN CMakeLists.txt EXCLUDE)
install(DIRECTORY docs TYPE DOC COMPONENT program)
install(FILES README.md TYPE DOC COMPONENT program)
include(scripts/cmake/python.cmake)

# The machines and the layers below them, for other people's testbenches.
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/cubesim)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/cubesim)
foreach(layer base params scene sim memory cube cube3 cube4 wires platform)
  set_target_properties(cubesim_${layer} PROPERTIES EXPORT_NAME ${layer})
  target_compile_features(cubesim_${layer} INTERFACE cxx_std_20)
  install(TARGETS cubesim_${layer} EXPORT cubesim INCLUDES DESTINATION ${headers}
    ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/cubesim COMPONENT dev)
  install(DIRECTORY model/${layer} DESTINATION ${headers} COMPONENT dev FILES_MATCHING PATTERN *.hpp)
endforeach()
install(TARGETS fst EXPORT cubesim ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/cubesim COMPONENT dev)
install(DIRECTORY ${PROJECT_BINARY_DIR}/generated/rtl DESTINATION ${headers} COMPONENT dev)
install(EXPORT cubesim NAMESPACE cubesim:: FILE targets.cmake DESTINATION ${package} COMPONENT dev)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(cubesim-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH rtl_from_package ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/cubesim
  ${CMAKE_INSTALL_FULL_DATADIR}/cubesim/rtl)
configure_file(scripts/cmake/cubesim-config.cmake package/cubesim-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/cubesim-config.cmake scripts/cmake/model_dependencies.cmake
  ${PROJECT_BINARY_DIR}/cubesim-config-version.cmake DESTINATION ${package} COMPONENT dev)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The cubesim project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Cycle-accurate simulator of volume-graphics hardware")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME cubesim)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "Models Cube-3 and Cube-4 in SystemC and Verilog.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS "python3-matplotlib, python3-numpy, python3-pandas, \
python3-pil, yosys, opensta, verilator, g++")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS "make, qflow-tech-osu018")  # Debian 13 lacks the last.
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "cubesim-viewer, gtkwave, iverilog, slurm-client, mricron-data")
set(CPACK_DEBIAN_DEV_PACKAGE_NAME libcubesim-dev)
set(CPACK_DEBIAN_DEV_DESCRIPTION "Its SystemC modules, as headers, libraries and a CMake package.")
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS "pkg-config, libsystemc-dev, libfmt-dev, libglm-dev, \
libhwy-dev, libtbb-dev, libtomlplusplus-dev, libxxhash-dev, zlib1g-dev")
set(CPACK_DEBIAN_DEV_PACKAGE_RECOMMENDS cubesim)  # For its Verilog.
set(CPACK_DEBIAN_VIEWER_PACKAGE_NAME cubesim-viewer)
set(CPACK_DEBIAN_VIEWER_DESCRIPTION "Its interactive viewer, and its Open Inventor node kit.")
set(CPACK_DEBIAN_VIEWER_PACKAGE_SHLIBDEPS ON)
# The viewer and the program talk to each other, so they must be of one version.
set(CPACK_DEBIAN_VIEWER_PACKAGE_DEPENDS "cubesim (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_VIEWER_PACKAGE_RECOMMENDS libgl1-mesa-dri)
set(CPACK_DEBIAN_VIEWER_PACKAGE_SUGGESTS libcoin-dev)  # For programs that use the node kit.
include(CPack)
