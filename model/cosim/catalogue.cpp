#include "cosim/catalogue.hpp"

#include <fmt/format.h>

#include <set>

#include "base/error.hpp"

namespace cubesim::cosim {

const BuiltModule& find_module(const std::string& name, const std::vector<Wanted>& wanted) {
  std::vector<const BuiltModule*> candidates;
  for (const BuiltModule& module : catalogue()) {
    if (module.name == name) candidates.push_back(&module);
  }
  for (const Wanted& want : wanted) {
    std::set<int> built;
    std::erase_if(candidates, [&](const BuiltModule* module) {
      const auto found = module->parameters.find(want.parameter);
      if (found != module->parameters.end()) built.insert(found->second);
      return found != module->parameters.end() && found->second != want.value;
    });
    if (!candidates.empty()) continue;
    // Only the widths are a list; any other option replaces its one value.
    if (want.parameter != "Lanes") built.clear();
    built.insert(want.value);
    throw InputError(
        "{}: the Verilog of {} was not built for {}; reconfigure with  cmake -B build \"-D{}={}\"  "
        "and build again{}",
        want.key, name, want.key_value, want.option, fmt::join(built, ";"), want.advice);
  }
  return *candidates.at(0);
}

}  // namespace cubesim::cosim
