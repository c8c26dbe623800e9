// The Verilator and the compiler that build a module during a run.
#pragma once

#include <optional>
#include <string>

#include "hdl/commands.hpp"

namespace cubesim::hdl {

/// The release whose runtime is in this program, such as 5.006. No other's output can use it.
std::string runtime_version();

struct Verilator {
  std::string program;
  std::filesystem::path include;  ///< The folder of verilated.h.
};

/// Throws InputError if there is none, or none of the runtime's release.
Verilator find_verilator();

struct Compiler {
  Command command;  ///< With the options for Verilated code.
  std::string version;
};

/// The one that CXX names, or else the first of g++, clang++ and c++ on PATH.
std::optional<Compiler> find_compiler(const Command& options);
[[noreturn]] void refuse_without_compiler();

}  // namespace cubesim::hdl
