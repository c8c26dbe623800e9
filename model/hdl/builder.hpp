// Verilates a design and compiles it into a shared library, which uses the program's own copy of
// Verilator's runtime.
#pragma once

#include <string>

#include "hdl/design.hpp"
#include "hdl/toolchain.hpp"
#include "io/tool.hpp"

namespace cubesim::hdl {

/// C++ for the three functions that a library exports. `context` is a VerilatedContext.
inline constexpr const char* kEntryPoints = R"(
#pragma GCC visibility push(default)
extern "C" void* cubesim_create(void* context, const char* name) {
  return new Vtop(static_cast<VerilatedContext*>(context), name);
}
extern "C" void cubesim_eval(void* model) { static_cast<Vtop*>(model)->eval(); }
extern "C" void cubesim_destroy(void* model) { delete static_cast<Vtop*>(model); }
#pragma GCC visibility pop
)";

class Builder {
 public:
  Builder(const Design& design, Verilator verilator, const Compiler& compiler);

  /// Throws InputError for a fault in the user's Verilog: what Verilator refuses, a combinational
  /// loop, or a port that is not as ours. Prints Verilator's other warnings about it.
  void verilate();
  /// Writes `header`, which includes Verilator's, and a precompiled form beside it. Those headers
  /// take longer to compile than most modules.
  void precompile(const std::filesystem::path& header);
  /// Returns the library's bytes. If the precompiled header is damaged, it is removed.
  std::string compile(const std::filesystem::path& header);

 private:
  [[nodiscard]] std::string run_verilator(const Design& design, const std::string& folder) const;
  void check_users_module(const std::string& warnings, const Design& ours) const;
  [[nodiscard]] std::vector<std::string> write_translation_units() const;

  const Design& design_;
  Verilator verilator_;
  Command compiler_;
  int jobs_;
  io::ScratchFolder scratch_;
};

/// Prints a line of progress on standard error.
void print_notice(const std::string& message);

}  // namespace cubesim::hdl
