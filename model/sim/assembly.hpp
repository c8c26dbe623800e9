// Owns a machine's units and channels, where any unit may be the model's or a substitute with
// ports of the same names.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "sim/channel.hpp"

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
  template <class Item>
  void connect(const std::string& name, Unit& from, Unit& to, const char* input = "in",
               Link link = Link::kSameClock) {
    channels_.push_back(
        std::make_shared<Channel<Item>>(from.port<Output<Item>>(name.substr(name.find('.') + 1)),
                                        to.port<Input<Item>>(input), link, name));
  }

 private:
  std::vector<std::unique_ptr<Unit>> units_;
  std::vector<std::shared_ptr<void>> channels_;
};

}  // namespace cubesim::sim
