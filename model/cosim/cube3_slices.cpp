#include "cosim/cube3_slices.hpp"

#include "cosim/cube3_host.hpp"
#include "cube3/cone.hpp"
#include "cube3/datapath/abc_planes.hpp"
#include "cube3/probes.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube3;

class ConeOfNodes final : public sim::Stage<ConeOfNodes, Leaves, Pixel> {
 public:
  ConeOfNodes(const sc_core::sc_module_name& name, sim::Clock& clock, const BuiltModule& node)
      : Stage(name, clock, 1),
        node_(node, 1),
        front_(node_.wire("front_i", kVoxelBits)),
        back_(node_.wire("back_i", kVoxelBits)),
        joined_(node_.wire("joined_o", kVoxelBits)) {
    node_.wire("moves_i").set(1);
  }

  void start(const Pass& pass) {
    slices_ = pass.slices();
    samples_.resize(std::size_t{1} << cone_levels(slices_));
    node_.wire("join_i", 3).set(join_code(pass.scene.projection));
    pipeline_.set_latency(cone_latency(slices_));
  }

 private:
  friend Stage;
  bool process(const Leaves& leaves, Pixel& pixel) {
    if (leaves.at.slices.begin == 0) std::ranges::fill(samples_, Rgba{});
    for (int lane = leaves.live.begin; lane < leaves.live.end; ++lane) {
      for (int channel = 0; channel < 4; ++channel) {
        samples_[leaves.at.slices.begin + lane][channel] = leaves.rgba[channel][lane];
      }
    }
    if (leaves.at.slices.end < slices_) return false;
    for (std::size_t nodes = samples_.size() / 2; nodes > 0; nodes /= 2) {
      for (std::size_t node = 0; node < nodes; ++node) {
        samples_[node] = join(samples_[2 * node], samples_[2 * node + 1]);
      }
    }
    pixel = {leaves.at.ray, leaves.at.scanline, samples_.front()};
    return true;
  }

  Rgba join(const Rgba& front, const Rgba& back) {
    front_.set_each(4, [&](int channel) { return front[channel]; });
    back_.set_each(4, [&](int channel) { return back[channel]; });
    node_.step();
    Rgba joined{};
    for (int channel = 0; channel < 4; ++channel) {
      joined[channel] = static_cast<std::uint16_t>(joined_.get(channel));
    }
    return joined;
  }

  void add_probes(sim::ProbeList& probes) const override {
    add_pixel_probes(probes, out);
    probes.mark_from_verilog(kChannelPorts.size());  // The colours, which come last.
  }

  Verilog node_;
  Wire front_;
  Wire back_;
  Wire joined_;
  int slices_ = 0;
  std::vector<Rgba> samples_;
};

}  // namespace

void add_window_input(RtlUnit& unit, Socket& socket) {
  const auto planes = std::make_shared<std::unique_ptr<AbcPlanes>>();
  socket.starts.emplace_back(
      [planes](const Pass& pass) { *planes = std::make_unique<AbcPlanes>(pass); });
  unit.add_input<Samples>("in", [planes, place = wires::place_writer(unit.inputs()),
                                 windows = unit.verilog().wires_of_slices("window_i", kVoxelBits)](
                                    const Samples& samples) {
    place(samples.at);
    RayBundle bundle{};
    if (!(*planes)->add(samples, bundle)) return;
    for (int lane = bundle.visible.begin; lane < bundle.visible.end; ++lane) {
      windows[lane].set_each(
          27, [&](int at) { return bundle.ray(at / 3 % 3 - 1, at / 9 - 1)[lane + at % 3 - 1]; });
    }
  });
}

std::unique_ptr<sim::Unit> make_cone_of_nodes(const BuiltModule& node, Socket& socket) {
  auto cone = std::make_unique<ConeOfNodes>("cone", socket.clock, node);
  socket.starts.emplace_back([unit = cone.get()](const Pass& pass) { unit->start(pass); });
  return cone;
}

}  // namespace cubesim::cosim
