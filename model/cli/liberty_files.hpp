// The cell library that a command is to use.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "synth/cell_library.hpp"

namespace cubesim::cli {

/// The user's files, or else the default library if it is installed.
inline std::vector<std::string> liberty_files(const Options& options) {
  if (options.liberty == std::vector<std::string>{"none"}) return {};
  if (!options.liberty.empty()) return options.liberty;
  if (std::error_code error; !std::filesystem::exists(synth::kDefaultLiberty, error)) return {};
  return {synth::kDefaultLiberty};
}

}  // namespace cubesim::cli
