// The Verilated modules that this build holds. Verilator fixes parameters at build time, so most
// units are built one lane wide, and the rest and the tops at a short list of widths.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

class VerilatedContext;

namespace cubesim::cosim {

class Instance {
 public:
  virtual ~Instance() = default;
  virtual void eval() = 0;
};

struct BuiltModule {
  std::string name;
  std::map<std::string, int> parameters;
  std::function<std::unique_ptr<Instance>(VerilatedContext&, const std::string& instance)> make;
};

/// Defined in a file that the build writes. Tests may change it.
std::vector<BuiltModule>& catalogue();

template <class Model>
BuiltModule built(std::string name, std::map<std::string, int> parameters) {
  struct Wrapper final : Instance {
    Wrapper(VerilatedContext& context, const std::string& instance)
        : model(&context, instance.c_str()) {}
    void eval() override { model.eval(); }
    Model model;
  };
  return {std::move(name), std::move(parameters),
          [](VerilatedContext& context, const std::string& instance) {
            return std::make_unique<Wrapper>(context, instance);
          }};
}

/// A run's value for one of a module's parameters, and how the user would get it.
struct Wanted {
  std::string parameter;
  int value;
  std::string key;       ///< The run's parameter that it comes from,
  int key_value;         ///< and its value there.
  std::string option;    ///< The CMake option that builds it.
  std::string advice{};  ///< Ends the message.
};

/// Parameters that the module does not have are ignored. Throws InputError, with the CMake option
/// that would help, if no build has the values wanted.
const BuiltModule& find_module(const std::string& name, const std::vector<Wanted>& wanted);

}  // namespace cubesim::cosim
