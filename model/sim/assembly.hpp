// Owns a machine's units and channels, where any unit may be the model's or a substitute with
// ports of the same names.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "sim/channel.hpp"
#include "sim/substitution.hpp"

namespace cubesim::sim {

class Assembly {
 public:
  template <class Kind>
  Kind& add(std::unique_ptr<Kind> unit) {
    Kind& added = *unit;
    units_.push_back(std::move(unit));
    return added;
  }

  /// `name` is the model's unit and port, as in "scanner.out". It also seeds the random stalls.
  /// `output` is the port's name on a substitute that has another for it.
  template <class Item>
  void connect(const std::string& name, Unit& from, Unit& to, const char* input = "in",
               Link link = Link::kSameClock, const char* output = nullptr) {
    auto& source =
        from.port<Output<Item>>(output != nullptr ? output : name.substr(name.find('.') + 1));
    channels_.push_back(
        std::make_shared<Channel<Item>>(source, to.port<Input<Item>>(input), link, name));
  }

 private:
  std::vector<std::unique_ptr<Unit>> units_;
  std::vector<std::shared_ptr<void>> channels_;
};

/// Null if the unit is to be the model's.
template <class Socket>
std::unique_ptr<Unit> substitute(const Substitution<Socket>& substitution, const std::string& name,
                                 Socket& socket) {
  return substitution.make ? substitution.make(name, socket) : nullptr;
}

}  // namespace cubesim::sim
