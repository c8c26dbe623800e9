// Cube-3's items on the wires of its Verilog's ports.
#pragma once

#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "wires/side.hpp"

namespace cubesim::wires {

/// The pass that is running. The writers and readers of one module share it.
struct CurrentPass {
  const cube3::Pass* pass = nullptr;
};

/// For each item of cube3/datapath/items.hpp. The results refer to `current`.
template <class Item>
struct Cube3Wires {
  static Writer<Item> writer(const Side& side, const CurrentPass& current);
  static Reader<Item> reader(const Side& side, const CurrentPass& current);
};

/// The three indices of a partial ray.
Writer<cube3::PartialRay> place_writer(const Side& side);

}  // namespace cubesim::wires
