// The wires of an item on a channel, declared once for waveforms, lockstep and co-simulation.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "sim/channel.hpp"
#include "sim/probe.hpp"

namespace cubesim::sim {

/// In Verilog a field is the port NAME_i or NAME_o, with element 0 in its lowest bits.
struct FieldShape {
  static constexpr int kOneALane = 0;

  std::string name;
  int bits;   ///< Of one element.
  int count;  ///< Elements, or kOneALane.

  /// Calls `add(name, index)` for each element that is a signal of its own in a waveform.
  template <class Add>
  void for_each_signal(Span lanes, Add add) const {
    const Span indices = count == kOneALane ? lanes : Span{0, count};
    for (int index = indices.begin; index < indices.end; ++index) {
      add(name + "_o" + (count == 1 ? "" : "_" + std::to_string(index)), index);
    }
  }
};

template <class Item>
struct Field : FieldShape {
  /// Where the elements lie. Lanes are outside the item, whose `lanes` only points to them.
  std::function<std::int32_t*(Item&)> elements;

  [[nodiscard]] const std::int32_t* in(const Item& item) const {
    return elements(const_cast<Item&>(item));
  }
};

template <class Item>
using Fields = std::vector<Field<Item>>;

/// Each kind of item specializes this.
template <class Item>
const Fields<Item>& fields();

template <class Item>
void add_field_probes(ProbeList& probes, const Output<Item>& port) {
  for (const Field<Item>& field : fields<Item>()) {
    field.for_each_signal(probes.lanes(), [&](const std::string& name, int index) {
      probes.add_field(port, name, field.bits, [&field, index](const Item& item) {
        return static_cast<std::uint32_t>(field.in(item)[index]);
      });
    });
  }
}

}  // namespace cubesim::sim
