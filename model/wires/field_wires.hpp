// Writers and readers for the items that declare their wires as sim::Fields.
#pragma once

#include <memory>
#include <vector>

#include "sim/field.hpp"
#include "sim/pipeline.hpp"
#include "wires/side.hpp"

namespace cubesim::wires {

template <class Item>
struct FieldWire {
  const sim::Field<Item>& field;
  Wire wire;
  int elements;
};

template <class Item>
std::vector<FieldWire<Item>> field_wires(const Side& side) {
  std::vector<FieldWire<Item>> wires;
  for (const sim::Field<Item>& field : sim::fields<Item>()) {
    if (!side.has(field.name)) continue;  // An input need not take every field.
    if (field.count == sim::FieldShape::kOneALane) {
      wires.push_back({field, side.each_lane(field.name, field.bits), side.lanes});
    } else {
      wires.push_back({field, side.wire(field.name, field.bits), field.count});
    }
  }
  return wires;
}

template <class Item>
Writer<Item> field_writer(const Side& side) {
  return [wires = field_wires<Item>(side)](const Item& item) {
    for (const auto& [field, wire, elements] : wires) {
      const std::int32_t* values = field.in(item);
      for (int index = 0; index < elements; ++index) {
        wire.set(index, static_cast<std::uint32_t>(values[index]));
      }
    }
  };
}

template <class Item>
Reader<Item> field_reader(const Side& side) {
  auto ring = std::make_shared<sim::LaneRing<std::int32_t>>();
  if constexpr (requires { Item::kRows; }) *ring = {side.items, Item::kRows, side.lanes};
  return [wires = field_wires<Item>(side), ring](Item& item) {
    if constexpr (requires { Item::kRows; }) item.lanes = {ring->next(), ring->stride()};
    for (const auto& [field, wire, elements] : wires) {
      std::int32_t* values = field.elements(item);
      for (int index = 0; index < elements; ++index) {
        values[index] = static_cast<std::int32_t>(wire.get(index));
      }
    }
  };
}

}  // namespace cubesim::wires
