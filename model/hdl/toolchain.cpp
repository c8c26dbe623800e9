#include "hdl/toolchain.hpp"

#include <cstdlib>

#include "base/error.hpp"
#include "base/text.hpp"
#include "hdl/build_options.hpp"

namespace cubesim::hdl {
namespace {

Command words_in_variable(const char* name) {
  const char* text = std::getenv(name);
  Command words = split(text != nullptr ? text : "", " \t");
  std::erase(words, "");
  return words;
}

}  // namespace

std::string runtime_version() {
  return kVerilatorVersion;
}

Verilator find_verilator() {
  std::string other;
  for (const std::string program : {"verilator", kVerilatorOfTheBuild}) {
    const io::Tool::Outcome version = run_commands({{program, "--version"}});
    if (!version.succeeded) continue;
    // Perl may have put a warning about the locale before each answer.
    const auto last_line = [](const std::string& text) { return split(trim(text), "\n").back(); };
    const std::string found = last_line(version.printed);
    if (!(found + " ").starts_with(fmt::format("Verilator {} ", kVerilatorVersion))) {
      if (other.empty()) other = found;
      continue;
    }
    const std::filesystem::path root =
        last_line(run_commands({{program, "--getenv", "VERILATOR_ROOT"}}).printed);
    return {program, root / "include"};
  }
  if (other.empty()) {
    throw InputError("the program verilator is missing; on Debian: apt-get install verilator");
  }
  throw InputError(
      "cubesim was built with Verilator {0}, and PATH has '{1}'; put {0} first on PATH, or build "
      "cubesim again",
      kVerilatorVersion, other);
}

std::optional<Compiler> find_compiler(const Command& options) {
  // A batch job may have no PATH, and GCC finds its own parts through it.
  setenv("PATH", "/usr/local/bin:/usr/bin:/bin", 0);
  const Command named = words_in_variable("CXX");
  const std::vector<Command> candidates =
      named.empty() ? std::vector<Command>{{"g++"}, {"clang++"}, {"c++"}} : std::vector(1, named);
  for (const Command& command : candidates) {
    const io::Tool::Outcome version = run_commands({command + Command{"--version"}});
    if (!version.succeeded) continue;
    return Compiler{command + Command{"-std=c++20", "-w", "-pipe", "-fPIC", "-fvisibility=hidden"} +
                        options + words_in_variable("CUBESIM_CXXFLAGS"),
                    split(version.printed, "\n").front()};
  }
  return std::nullopt;
}

void refuse_without_compiler() {
  const Command named = words_in_variable("CXX");
  if (!named.empty()) throw InputError("CXX: cannot run the compiler '{}'", fmt::join(named, " "));
  throw InputError(
      "a C++ compiler is missing; on Debian: apt-get install g++, or name another in CXX");
}

}  // namespace cubesim::hdl
