# Installs the Python package, with a note of where its program is.
set(CUBESIM_INSTALL_PYTHONDIR "" CACHE STRING
  "The Python package's folder, below the prefix (default: where the system's Python looks)")
