// Writers and readers for the items that declare their wires as sim::Fields.
#pragma once

#include <memory>
#include <vector>

#include "cosim/rtl_port.hpp"
#include "sim/field.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cosim {

template <class Item>
struct FieldWire {
  const sim::Field<Item>& field;
  Wire wire;
  int elements;
};

template <class Item>
std::vector<FieldWire<Item>> field_wires(const Verilog& verilog, const char* suffix, int lanes) {
  std::vector<FieldWire<Item>> wires;
  for (const sim::Field<Item>& field : sim::fields<Item>()) {
    if (!verilog.has(field.name + suffix)) continue;  // An input need not take every field.
    const bool each_lane = field.count == sim::FieldShape::kOneALane;
    wires.push_back({field, verilog.wire(field.name + suffix, field.bits, each_lane),
                     each_lane ? lanes : field.count});
  }
  return wires;
}

template <class Item>
Writer<Item> field_writer(const Verilog& verilog, int lanes) {
  return [wires = field_wires<Item>(verilog, "_i", lanes)](const Item& item) {
    for (const auto& [field, wire, elements] : wires) {
      const std::int32_t* values = field.in(item);
      for (int index = 0; index < elements; ++index) {
        wire.set(index, static_cast<std::uint32_t>(values[index]));
      }
    }
  };
}

template <class Item>
Reader<Item> field_reader(const Verilog& verilog, int lanes, int channel_depth) {
  auto ring = std::make_shared<sim::LaneRing<std::int32_t>>();
  if constexpr (requires { Item::kRows; }) *ring = {channel_depth + 2, Item::kRows, lanes};
  return [wires = field_wires<Item>(verilog, "_o", lanes), ring](Item& item) {
    if constexpr (requires { Item::kRows; }) item.lanes = {ring->next(), ring->stride()};
    for (const auto& [field, wire, elements] : wires) {
      std::int32_t* values = field.elements(item);
      for (int index = 0; index < elements; ++index) {
        values[index] = static_cast<std::int32_t>(wire.get(index));
      }
    }
  };
}

template <class Item>
std::vector<sim::FieldShape> shape_of() {
  return {sim::fields<Item>().begin(), sim::fields<Item>().end()};
}

}  // namespace cubesim::cosim
