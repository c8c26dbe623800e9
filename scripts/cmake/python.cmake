# Installs the Python package, with a note of where its program is.
set(CUBESIM_INSTALL_PYTHONDIR "" CACHE STRING
  "The Python package's folder, below the prefix (default: where the system's Python looks)")

file(RELATIVE_PATH program_below_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_BINDIR}/cubesim)
# The prefix is known only at install time, since `cmake --install --prefix` and CPack change it.
set(install_python [[
block(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  set(folder "@CUBESIM_INSTALL_PYTHONDIR@")
  if(NOT folder)
    find_program(python python3 HINTS "${prefix}/bin" /usr/bin NO_CACHE)
    execute_process(COMMAND "${python}" -c "if True:
      import site, sys
      folders = [*site.getsitepackages(), site.getusersitepackages()]
      print(next((each for each in folders if each.startswith(sys.argv[1])), ''), end='')"
      "${prefix}/lib" OUTPUT_VARIABLE folder ERROR_QUIET)
  endif()
  if(NOT folder)
    set(folder lib/python3/dist-packages)  # Debian's, where the prefix is CPack's stand-in for /usr.
    message(STATUS "To import cubesim, add ${prefix}/${folder} to PYTHONPATH")
  endif()
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${prefix}")
  file(INSTALL "@PROJECT_SOURCE_DIR@/scripts/python/cubesim" DESTINATION "${folder}"
    FILES_MATCHING PATTERN *.py PATTERN py.typed PATTERN __pycache__ EXCLUDE)

  # The path is relative, so the prefix can move.
  file(RELATIVE_PATH program "${folder}/cubesim" "${prefix}/@program_below_prefix@")
  set(note "${folder}/cubesim/program.txt")
  file(WRITE "$ENV{DESTDIR}${note}" "${program}")
  file(CHMOD "$ENV{DESTDIR}${note}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${note}")
endblock()
]])
string(CONFIGURE "${install_python}" install_python @ONLY)
install(CODE "${install_python}" COMPONENT program)
install(FILES scripts/python/pareto.ipynb TYPE DOC COMPONENT program)

# Python caches its bytecode in the package's folder, which would then outlive the Debian package.
set(prerm ${PROJECT_BINARY_DIR}/debian/prerm)
file(GENERATE OUTPUT ${prerm}
  CONTENT "#!/bin/sh\nrm -rf /usr/lib/python3/dist-packages/cubesim/__pycache__\n"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_CONTROL_EXTRA ${prerm})
