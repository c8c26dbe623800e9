#include "cosim/cube3_wires.hpp"

#include <array>
#include <memory>

#include "base/error.hpp"
#include "cube3/cfb.hpp"
#include "cube3/probes.hpp"
#include "cube3/skewed_buffer.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube3;

/// A unit's ports on one side.
struct Pins {
  [[nodiscard]] Wire index(const std::string& name) const {
    return verilog.wire(name + suffix, kIndexBits);
  }
  [[nodiscard]] Wire bit(const std::string& name) const { return verilog.wire(name + suffix); }
  [[nodiscard]] Wire lanes(const std::string& name, int bits = kVoxelBits) const {
    return verilog.wire(name + suffix, bits, true);
  }
  [[nodiscard]] std::array<Wire, 4> lanes(const std::array<const char*, 4>& names) const {
    return {lanes(names[0]), lanes(names[1]), lanes(names[2]), lanes(names[3])};
  }

  const Verilog& verilog;
  const char* suffix;
};

int number(const Wire& wire) {
  return static_cast<int>(wire.get());
}

/// A user's Verilog may send anything, and the model uses these numbers as indices.
int number_below(const Wire& wire, int limit, const char* what) {
  const int value = number(wire);
  if (value < limit) return value;
  throw RunError("the Verilog sent {} {}, and this pass has none beyond {}", what, value,
                 limit - 1);
}

/// Storage for lanes that are read from the Verilog. The model's bus passes a beam on without a
/// copy, so there is room for all that can be between the frame buffer and the 2-D buffers.
class LaneStore {
 public:
  LaneStore(const RtlUnit& unit, int rows)
      : lanes_(unit.lanes()),
        ring_(std::make_shared<sim::LaneRing<Voxel>>(
            (kCrossingDepth + beams_after_cfb(unit.settings()) + unit.deepest_channel() + 3) * rows,
            1, lanes_ + 1)) {}

  Voxel* read(const Wire& wire, int shift = 0) const {
    Voxel* row = ring_->next();
    for (int lane = 0; lane < lanes_; ++lane) {
      row[lane] = static_cast<Voxel>(wire.get(lane) << shift);
    }
    return row;
  }

 private:
  int lanes_;
  std::shared_ptr<sim::LaneRing<Voxel>> ring_;
};

void write_lanes(const Wire& wire, int lanes, const std::uint16_t* values, Span live,
                 int shift = 0) {
  wire.set_each(lanes, [&](int lane) { return lane_of(values, live, lane) >> shift; });
}

Reader<PartialRay> place_reader(const RtlUnit& unit, const Pins& out, const CurrentPass& current) {
  return [scanline = out.index("scanline"), ray = out.index("ray"), slice = out.index("slice"),
          lanes = unit.lanes(), &current](PartialRay& at) {
    const Pass& pass = current.get();
    const int first = number_below(slice, pass.slices(), "slice");
    at = {number_below(ray, pass.rays(), "ray"),
          number_below(scanline, pass.scanlines(), "scanline"),
          {first, std::min(first + lanes, pass.slices())}};
  };
}

/// What a beam has on every channel: its slice, its first column or ray, its length and its mark.
struct BeamPins {
  BeamPins(const Pins& pins, const char* first_name)
      : slice(pins.index("slice")),
        first(pins.index(first_name)),
        count(pins.index("count")),
        ends(pins.bit("ends_plane")) {}

  void write(int at_slice, Span span, bool ends_plane) const {
    slice.set(at_slice);
    first.set(span.begin);
    count.set(span.size());
    ends.set(ends_plane ? 1 : 0);
  }
  [[nodiscard]] int slice_of(const Pass& pass) const {
    return number_below(slice, pass.slices(), "slice");
  }
  [[nodiscard]] Span columns(const Pass& pass, int lanes) const {
    return span(number_below(first, pass.columns(), "column"), pass.columns(), lanes);
  }
  /// An empty beam may start just behind the last discrete ray.
  [[nodiscard]] Span rays(const Pass& pass, int lanes) const {
    return span(number_below(first, pass.rays() + 2, "discrete ray"), pass.rays() + 1, lanes);
  }
  [[nodiscard]] Span span(int begin, int end, int lanes) const {
    return {begin, begin + number_below(count, std::min(lanes, end - begin) + 1, "a count of")};
  }

  Wire slice;
  Wire first;
  Wire count;
  Wire ends;
};

Writer<Neighbourhood> neighbourhood_writer(RtlUnit& unit, const Pins& in) {
  // A slice's "behind" is its neighbour's lane, so each slice gets its own four.
  std::vector<Wire> behind = unit.verilog().wires_of_slices("behind_i", kVoxelBits);
  return
      [place = place_writer(in.verilog), rays = in.lanes(kCornerPorts), behind = std::move(behind),
       x = in.lanes("weight_x", kWeightBits), y = in.lanes("weight_y", kWeightBits),
       lanes = unit.lanes()](const Neighbourhood& voxels) {
        place(voxels.at);
        for (int corner = 0; corner < 4; ++corner) {
          write_lanes(rays[corner], lanes, voxels.front[corner], voxels.live);
          for (int lane = 0; lane < lanes; ++lane) {
            behind[lane].set(corner, lane_of(voxels.back[corner], voxels.live, lane));
          }
        }
        write_lanes(x, lanes, voxels.weight_x, voxels.live, 16 - kWeightBits);
        write_lanes(y, lanes, voxels.weight_y, voxels.live, 16 - kWeightBits);
      };
}

Reader<Neighbourhood> neighbourhood_reader(RtlUnit& unit, const Pins& out,
                                           const CurrentPass& current) {
  return [place = place_reader(unit, out, current), rays = out.lanes(kCornerPorts),
          behind = out.index("behind"), x = out.lanes("weight_x", kWeightBits),
          y = out.lanes("weight_y", kWeightBits), store = LaneStore(unit, 6), lanes = unit.lanes(),
          &current](Neighbourhood& voxels) {
    place(voxels.at);
    voxels.live = {0, voxels.at.slices.size()};
    for (int corner = 0; corner < 4; ++corner) {
      Voxel* row = store.read(rays[corner]);
      row[lanes] = static_cast<Voxel>(behind.get(corner));
      voxels.front[corner] = row;
      voxels.back[corner] = row + 1;
    }
    voxels.weight_x = store.read(x, 16 - kWeightBits);
    voxels.weight_y = store.read(y, 16 - kWeightBits);
    voxels.weight_z = to_weight(current.get().view.depth());
  };
}

std::vector<sim::FieldShape> ports(std::initializer_list<const char*> indices,
                                   const std::vector<std::string>& each_lane = {}) {
  std::vector<sim::FieldShape> shapes;
  shapes.reserve(indices.size() + each_lane.size());
  for (const char* name : indices) shapes.push_back({name, kIndexBits, 1});
  for (const std::string& name : each_lane) {
    shapes.push_back({name, kVoxelBits, sim::FieldShape::kOneALane});
  }
  return shapes;
}

Reader<BeamRequest> request_reader(const Pins& out, int lanes, const CurrentPass& current) {
  return [pins = BeamPins(out, "column"), plane = out.index("plane"), row = out.index("row"), lanes,
          &current](BeamRequest& request) {
    const Pass& pass = current.get();
    request = {number_below(plane, pass.scanlines() + 1, "plane"), pins.slice_of(pass),
               number_below(row, pass.view.frame.size.y, "row"), pins.columns(pass, lanes),
               pins.ends.get() != 0};
  };
}

}  // namespace

std::vector<UnitShape> cube3_shapes() {
  const auto of_ray = [](const std::vector<std::string>& each_lane) {
    return ports({"scanline", "ray", "slice"}, each_lane);
  };
  const auto of_beam = [](std::vector<sim::FieldShape> shapes) {
    shapes.push_back({"ends_plane", 1, 1});
    return shapes;
  };
  const sim::Stall& output = sim::kOutputStall;
  return {{"sequencer",
           {},
           of_beam(ports({"plane", "slice", "row", "column", "count"})),
           {output},
           sim::Role::kControl},
          {"cfb",
           {"in"},
           of_beam(ports({"x", "y", "z", "slice", "column", "count"}, {"voxel"})),
           {output, sim::kConflictStall}},
          {"fast_bus", {"in"}, of_beam(ports({"slice", "ray", "count"}, {"voxel"})), {output}},
          {"skewed_buffer",
           {"in"},
           of_ray({kCornerPorts.begin(), kCornerPorts.end()}),
           {output, sim::kConflictStall, kFillStall}},
          {"trilin", {"in"}, of_ray({"sample"}), {output}},
          {"abc_shader", {"in"}, of_ray({kChannelPorts.begin(), kChannelPorts.end()}), {output}},
          {"cone", {"in"}, ports({"scanline", "ray", "red", "green", "blue", "alpha"}), {output}}};
}

Writer<PartialRay> place_writer(const Verilog& verilog) {
  const Pins in{verilog, "_i"};
  return [scanline = in.index("scanline"), ray = in.index("ray"),
          slice = in.index("slice")](const PartialRay& at) {
    scanline.set(at.scanline);
    ray.set(at.ray);
    slice.set(at.slices.begin);
  };
}

void add_cube3_input(RtlUnit& unit, const std::string& name) {
  const Pins in{unit.verilog(), "_i"};
  const int lanes = unit.lanes();
  if (name == "cfb") {
    unit.add_input<BeamRequest>(
        "in", [pins = BeamPins(in, "column"), row = in.index("row")](const BeamRequest& request) {
          pins.write(request.slice, request.columns, request.ends_plane);
          row.set(request.row);
        });
  } else if (name == "fast_bus") {
    unit.add_input<Beam>(
        "in", [pins = BeamPins(in, "column"), voxel = in.lanes("voxel"), lanes](const Beam& beam) {
          pins.write(beam.request.slice, beam.request.columns, beam.request.ends_plane);
          write_lanes(voxel, lanes, beam.voxels, {0, beam.request.columns.size()});
        });
  } else if (name == "skewed_buffer") {
    unit.add_input<AlignedBeam>("in", [pins = BeamPins(in, "ray"), voxel = in.lanes("voxel"),
                                       lanes](const AlignedBeam& beam) {
      pins.write(beam.slice, beam.rays, beam.ends_plane);
      write_lanes(voxel, lanes, beam.voxels, {0, beam.rays.size()});
    });
  } else if (name == "trilin") {
    unit.add_input<Neighbourhood>("in", neighbourhood_writer(unit, in));
  } else if (name == "abc_shader") {
    unit.add_input<Samples>("in", [place = place_writer(in.verilog), sample = in.lanes("sample"),
                                   lanes](const Samples& samples) {
      place(samples.at);
      write_lanes(sample, lanes, samples.density, samples.live);
    });
  } else if (name == "cone") {
    unit.add_input<Leaves>("in", [place = place_writer(in.verilog), rgba = in.lanes(kChannelPorts),
                                  lanes](const Leaves& leaves) {
      place(leaves.at);
      for (int channel = 0; channel < 4; ++channel) {
        write_lanes(rgba[channel], lanes, leaves.rgba[channel], leaves.live);
      }
    });
  }
}

void add_cube3_output(RtlUnit& unit, const std::string& name, const CurrentPass& current) {
  const Pins out{unit.verilog(), "_o"};
  const int lanes = unit.lanes();
  if (name == "sequencer") {
    unit.add_output<BeamRequest>(request_reader(out, lanes, current));
  } else if (name == "cfb") {
    unit.add_output<Beam>([pins = BeamPins(out, "column"), voxel = out.lanes("voxel"),
                           store = LaneStore(unit, 1), lanes, &current](Beam& beam) {
      const Pass& pass = current.get();
      beam = {{0, pins.slice_of(pass), 0, pins.columns(pass, lanes), pins.ends.get() != 0},
              store.read(voxel)};
    });
  } else if (name == "fast_bus") {
    unit.add_output<AlignedBeam>([pins = BeamPins(out, "ray"), voxel = out.lanes("voxel"),
                                  store = LaneStore(unit, 1), lanes, &current](AlignedBeam& beam) {
      const Pass& pass = current.get();
      beam = {pins.slice_of(pass), pins.rays(pass, lanes), store.read(voxel), pins.ends.get() != 0};
    });
  } else if (name == "skewed_buffer") {
    unit.add_output<Neighbourhood>(neighbourhood_reader(unit, out, current));
  } else if (name == "trilin") {
    unit.add_output<Samples>([place = place_reader(unit, out, current),
                              sample = out.lanes("sample"),
                              store = LaneStore(unit, 1)](Samples& samples) {
      place(samples.at);
      samples.live = {0, samples.at.slices.size()};
      samples.density = store.read(sample);
    });
  } else if (name == "abc_shader") {
    unit.add_output<Leaves>([place = place_reader(unit, out, current),
                             rgba = out.lanes(kChannelPorts),
                             store = LaneStore(unit, 4)](Leaves& leaves) {
      place(leaves.at);
      leaves.live = {0, leaves.at.slices.size()};
      for (int channel = 0; channel < 4; ++channel) {
        leaves.rgba[channel] = store.read(rgba[channel]);
      }
    });
  } else {
    unit.add_output<Pixel>([scanline = out.index("scanline"), ray = out.index("ray"),
                            rgba = out.lanes(kChannelPorts), &current](Pixel& pixel) {
      pixel.ray = number_below(ray, current.get().rays(), "ray");
      pixel.scanline = number_below(scanline, current.get().scanlines(), "scanline");
      for (int channel = 0; channel < 4; ++channel) {
        pixel.rgba[channel] = static_cast<std::uint16_t>(rgba[channel].get());
      }
    });
  }
}

void add_controller_ports(RtlUnit& top, const CurrentPass& current) {
  top.add_output<BeamRequest>(request_reader({top.verilog(), "_o"}, top.lanes(), current),
                              "request");
  add_cube3_input(top, "cfb");
}

}  // namespace cubesim::cosim
