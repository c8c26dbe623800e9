# Builds text files into the program, so that it needs no checkout.

# Makes a library in which FUNCTION, declared in HEADER, gives the files in FOLDER that match any of
# PATTERNS, by their paths there.
function(cubesim_embed target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "FUNCTION;HEADER;FOLDER" PATTERNS)
  list(TRANSFORM arg_PATTERNS PREPEND ${arg_FOLDER}/)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${arg_PATTERNS})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(path ${files})
    file(RELATIVE_PATH name ${arg_FOLDER} ${path})
    file(READ ${path} text)
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  file(CONFIGURE OUTPUT ${file} @ONLY CONTENT "#include \"${arg_HEADER}\"
const std::map<std::string, std::string>& cubesim::${arg_FUNCTION}() {
  static const std::map<std::string, std::string> all = {@entries@};
  return all;
}
")
  add_library(${target} STATIC ${file})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/model)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()
