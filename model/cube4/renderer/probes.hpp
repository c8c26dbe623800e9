// Waveform signals that several of the renderer's units have.
#pragma once

#include <array>
#include <string>

#include "cube4/renderer/datapath/items.hpp"
#include "sim/channel.hpp"
#include "sim/probe.hpp"

namespace cubesim::cube4::renderer {

using RowNames = std::array<const char*, LayerRows::kRowsALayer>;
inline constexpr RowNames kSamplePorts = {"sample_o", "gradient_u_o", "gradient_v_o",
                                          "gradient_k_o"};
inline constexpr RowNames kChannelPorts = {"red_o", "green_o", "blue_o", "alpha_o"};

/// One of the scan's voxels in a partial beam, or 0 beyond its end.
inline Voxel voxel_of(const Pass& pass, const memory::Row& row, int lane) {
  if (lane >= row.count || !pass.has_voxels()) return 0;
  glm::ivec3 at = row.start;
  at[row.axis] += lane * row.stride;
  return pass.scene.volume.voxels[pass.scene.volume.index(at.x, at.y, at.z)];
}

/// Whether the scan's sample in a lane is visible, with a density that the tables do not hide.
inline bool is_shown(const Pass& pass, const Samples& samples, int lane) {
  return samples.live[0].contains(lane) &&
         pass.layers.front().shading.threshold.contains(samples.row(0, 0)[lane]);
}

/// That sample's density or a component of its gradient, or 0 where nothing depends on it.
inline std::uint16_t shown_value(const Pass& pass, const Samples& samples, int row, int lane) {
  const bool needed = row == 0 || pass.layers.front().shading.needs_gradient();
  return needed && is_shown(pass, samples, lane) ? samples.row(0, row)[lane] : 0;
}

/// Which partial beam is on the port.
template <class Item>
void add_beam_probes(sim::ProbeList& probes, const sim::Output<Item>& out) {
  probes.add_field(out, "slice_o", 16, [](const Item& item) { return item.at.slice; });
  probes.add_field(out, "row_o", 16, [](const Item& item) { return item.at.row; });
  probes.add_field(out, "column_o", 16, [](const Item& item) { return item.at.columns.begin; });
}

/// That, and layer 0's rows.
template <class Item>
void add_row_probes(sim::ProbeList& probes, const sim::Output<Item>& out, const RowNames& names) {
  add_beam_probes(probes, out);
  for (int row = 0; row < LayerRows::kRowsALayer; ++row) {
    probes.add_lanes(out, names[row], 16, [row](const Item& item, int lane) {
      return item.live[0].contains(lane) ? item.row(0, row)[lane] : std::uint16_t{0};
    });
  }
}

}  // namespace cubesim::cube4::renderer
