// The Verilated modules that a run can have. Verilator fixes parameters when it translates, so each
// set of them is a module of its own, which hdl/cache.hpp builds the first time that it is needed.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "cosim/choice.hpp"
#include "hdl/design.hpp"

class VerilatedContext;

namespace cubesim::cosim {

using hdl::Parameters;

/// The Verilog ended the simulation: by $finish, $stop or an assertion, or it never settled.
class VerilogStopped : public RunError {
 public:
  using RunError::RunError;
};

class Instance {
 public:
  virtual ~Instance() = default;
  /// Throws VerilogStopped.
  virtual void eval() = 0;
};

struct BuiltModule {
  std::string name;
  Parameters parameters;
  /// The first call builds the module if need be, and throws as hdl::with_library() does.
  std::function<std::unique_ptr<Instance>(VerilatedContext&, const std::string& instance)> make;
};

BuiltModule module_of(hdl::Design design);

/// `folder` is the one of rtl/ whose files.f lists `top`, which must have all of `parameters`.
/// Nothing is built yet, so this is cheap enough for checking a sweep's points. Throws InputError
/// if the user's files cannot be read.
const BuiltModule& find_module(const Choice& choice, const std::string& folder,
                               const std::string& top, const Parameters& parameters);

/// find_module() gives the first of these that has the top's name.
std::vector<BuiltModule>& module_overrides();

}  // namespace cubesim::cosim
