// Finds the program that draws the pictures.
#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "inventor/volume_kit.hpp"

namespace {

std::string& chosen_program() {
  static std::string path;
  return path;
}

}  // namespace

void SoVolume::setProgram(const std::string& path) {
  chosen_program() = path;
}

std::string SoVolume::getProgram() {
  if (!chosen_program().empty()) return chosen_program();
  if (const char* named = std::getenv("CUBESIM"); named && *named) return named;
  Dl_info library{};
  if (dladdr(&chosen_program(), &library) != 0 && library.dli_fname) {
    std::error_code ignored;
    const auto folder = std::filesystem::canonical(library.dli_fname, ignored).parent_path();
    // The first is a build folder's layout, and the second an installation's.
    for (const auto& path : {folder / "cubesim", folder / CUBESIM_BIN_FROM_LIB / "cubesim"}) {
      if (std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0) {
        return path.lexically_normal();
      }
    }
  }
  return "cubesim";
}
