// Waveform signals that several of the renderer's units have.
#pragma once

#include <array>
#include <string>

#include "cube4/renderer/datapath/items.hpp"
#include "sim/channel.hpp"
#include "sim/probe.hpp"

namespace cubesim::cube4::renderer {

using RowNames = std::array<const char*, LayerRows::kRowsALayer>;
inline constexpr RowNames kChannelPorts = {"red_o", "green_o", "blue_o", "alpha_o"};

/// Which partial beam is on the port.
template <class Item>
void add_beam_probes(sim::ProbeList& probes, const sim::Output<Item>& out) {
  probes.add_field(out, "slice_o", 16, [](const Item& item) { return item.at.slice; });
  probes.add_field(out, "row_o", 16, [](const Item& item) { return item.at.row; });
  probes.add_field(out, "column_o", 16, [](const Item& item) { return item.at.columns.begin; });
}

/// That, and those of layer 0's rows that have a name.
template <class Item>
void add_row_probes(sim::ProbeList& probes, const sim::Output<Item>& out, const RowNames& names) {
  add_beam_probes(probes, out);
  for (int row = 0; row < LayerRows::kRowsALayer && names[row] != nullptr; ++row) {
    probes.add_lanes(out, names[row], 16, [row](const Item& item, int lane) {
      return item.live[0].contains(lane) ? item.row(0, row)[lane] : std::uint16_t{0};
    });
  }
}

}  // namespace cubesim::cube4::renderer
