#include "gl/device.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace cubesim::gl {

void Device::bind(params::Table& table) {
  constexpr params::Range kRate{1, 1e15};
  table.add(
      "device.vertices_per_second", vertices, kRate, "1/s",
      "For the OpenGL paths' estimate of time: the card's rate for vertices of four instructions.");
  table.add("device.fragments_per_second", fragments, kRate, "1/s",
            "Its fill rate, with blending.");
  table.add("device.texels_per_second", texels, kRate, "1/s",
            "Its rate of texel fetches, and of a convolution's products.");
  table.add("device.bus_bytes_per_second", bus_bytes, kRate, "B/s", "From the host to the card.");
  table.add("device.read_back_bytes_per_second", read_back_bytes, kRate, "B/s",
            "From the card to the host.");
  table.add("device.read_back_seconds", read_back_seconds, {0, 10}, "s",
            "What each read-back costs besides.");
  table.add("device.host_samples_per_second", host_samples, kRate, "1/s",
            "The host's rate over values read back.");
  table.add("device.host_cells_per_second", host_cells, kRate, "1/s",
            "And over marching cubes' cells.");
  table.add("device.host_operations_per_second", host_operations, kRate, "1/s",
            "And over the operations that find a slice's polygon.");
  table.add("device.texture_megabytes", texture_megabytes, {0.001, 1e6}, "MB",
            "The card's memory for textures. A larger volume is bricked.");
}

void Device::estimate(const Counts& card, const HostWork& host, int frames,
                      Statistics& stats) const {
  const auto time = [frames](std::uint64_t work, double rate) {
    return static_cast<double>(work) / rate / frames;
  };
  const double on_vertices = time(card.vertex_instructions, vertices * kPlainVertexInstructions);
  const double on_fragments = time(card.fragments, fragments);
  const double on_texels = time(card.texel_fetches + card.filter_products, texels);
  const double on_bus = time(card.bus_bytes, bus_bytes);
  const double on_read_back =
      time(card.read_back_bytes, read_back_bytes) + time(card.read_backs, 1) * read_back_seconds;
  const double on_samples = time(host.samples, host_samples);
  const double on_cells = time(host.cells, host_cells);
  const double on_proxy = time(host.proxy_operations, host_operations);
  // The card's three stages overlap, and the host goes on to the next cells while the card draws
  // the last. The rest wait for each other.
  const double seconds = std::max({on_vertices, on_fragments, on_texels, on_cells}) + on_bus +
                         on_read_back + on_samples + on_proxy;
  using Part = std::pair<const char*, double>;
  const std::array<Part, 7> parts = {{{"vertices", on_vertices},
                                      {"fragments", on_fragments},
                                      {"texels", on_texels},
                                      {"bus", on_bus},
                                      {"read_back", on_read_back},
                                      {"host", on_samples + on_cells},
                                      {"proxy", on_proxy}}};
  stats.add("estimate.seconds_per_frame", seconds, "s",
            "An estimate from counted work and device.*; it is not simulated.");
  stats.add("estimate.frames_per_second", 1 / seconds, "1/s", "The same estimate, as a rate.");
  stats.add("estimate.bottleneck", std::ranges::max(parts, {}, &Part::second).first, "",
            "The largest part of that estimate.");
  for (const auto& [name, part] : parts) {
    stats.add(std::string("estimate.parts.") + name, part, "s",
              "The estimate for this work alone, in a frame.");
  }
}

}  // namespace cubesim::gl
