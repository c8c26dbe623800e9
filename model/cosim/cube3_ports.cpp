#include "cosim/cube3_ports.hpp"

#include "cube3/cfb.hpp"
#include "cube3/probes.hpp"
#include "cube3/skewed_buffer.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube3;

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

/// Calls `visit(from, to, item)` for each channel of the pipeline.
template <class Visit>
void for_each_cube3_channel(Visit visit) {
  visit("sequencer", "cfb", BeamRequest{});
  visit("cfb", "fast_bus", Beam{});
  visit("fast_bus", "skewed_buffer", AlignedBeam{});
  visit("skewed_buffer", "trilin", Neighbourhood{});
  visit("trilin", "abc_shader", Samples{});
  visit("abc_shader", "cone", Leaves{});
  visit("cone", "host", Pixel{});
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

void add_cube3_input(RtlUnit& unit, const std::string& name, const CurrentPass& current) {
  for_each_cube3_channel([&]<class Item>(const char*, const char* to, const Item&) {
    if (name == to) unit.add_input("in", wires::Cube3Wires<Item>::writer(unit.inputs(), current));
  });
}

void add_cube3_output(RtlUnit& unit, const std::string& name, const CurrentPass& current,
                      const char* port) {
  // The model's bus passes a beam on without a copy, so there is room for all that can be between
  // the frame buffer and the 2-D buffers.
  wires::Side side = unit.outputs();
  side.items += kCrossingDepth + beams_after_cfb(unit.settings()) + 1;
  for_each_cube3_channel([&]<class Item>(const char* from, const char*, const Item&) {
    if (name == from) unit.add_output(wires::Cube3Wires<Item>::reader(side, current), port);
  });
}

}  // namespace cubesim::cosim
