#include "wires/cube3_wires.hpp"

#include <array>
#include <memory>
#include <optional>

#include "base/error.hpp"
#include "cube3/constants.hpp"
#include "cube3/probes.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::wires {
namespace {

using cube3::kIndexBits;
using cube3::kVoxelBits;
using cube3::kWeightBits;

constexpr int kWeightShift = 16 - kWeightBits;

using FourWires = std::array<Wire, 4>;

FourWires four_rows(const Side& side, const std::array<const char*, 4>& names) {
  FourWires wires;
  for (int row = 0; row < 4; ++row) wires[row] = side.each_lane(names[row], kVoxelBits);
  return wires;
}

/// Reads the numbers that the model uses as indices.
class Indices {
 public:
  Indices(const Side& side, const CurrentPass& current) : sender_(side.sender), current_(current) {}

  [[nodiscard]] const cube3::Pass& pass() const {
    if (current_.pass == nullptr)
      throw RunError("{} sent an entry before any pass had begun", sender_());
    return *current_.pass;
  }
  [[nodiscard]] int below(const Wire& wire, int limit, const char* what) const {
    const auto value = static_cast<int>(wire.get());
    if (value < limit) return value;
    throw RunError("{} sent {} {}, and this pass has none beyond {}", sender_(), what, value,
                   limit - 1);
  }

 private:
  std::function<std::string()> sender_;
  const CurrentPass& current_;
};

/// Storage for the lanes that a reader takes off the wires.
class LaneStore {
 public:
  LaneStore(const Side& side, int rows)
      : lanes_(side.lanes),
        ring_(std::make_shared<sim::LaneRing<Voxel>>(side.items * rows, 1, lanes_ + 1)) {}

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
  wire.set_each(lanes, [&](int lane) { return cube3::lane_of(values, live, lane) >> shift; });
}

Reader<cube3::PartialRay> place_reader(const Side& side, const CurrentPass& current) {
  return [scanline = side.wire("scanline", kIndexBits), ray = side.wire("ray", kIndexBits),
          slice = side.wire("slice", kIndexBits), lanes = side.lanes,
          indices = Indices(side, current)](cube3::PartialRay& at) {
    const cube3::Pass& pass = indices.pass();
    const int first = indices.below(slice, pass.slices(), "slice");
    at = {indices.below(ray, pass.rays(), "ray"),
          indices.below(scanline, pass.scanlines(), "scanline"),
          {first, std::min(first + lanes, pass.slices())}};
  };
}

/// What a beam has on every channel: its slice, its first column or ray, its length and its mark.
class BeamWires : public Indices {
 public:
  BeamWires(const Side& side, const CurrentPass& current, const char* first_name)
      : Indices(side, current),
        lanes_(side.lanes),
        slice_(side.wire("slice", kIndexBits)),
        first_(side.wire(first_name, kIndexBits)),
        count_(side.wire("count", kIndexBits)),
        ends_(side.wire("ends_plane")) {}

  void write(int slice, Span span, bool ends_plane) const {
    slice_.set(slice);
    first_.set(span.begin);
    count_.set(span.size());
    ends_.set(ends_plane ? 1 : 0);
  }
  [[nodiscard]] int slice() const { return below(slice_, pass().slices(), "slice"); }
  [[nodiscard]] Span columns() const {
    return span(below(first_, pass().columns(), "column"), pass().columns());
  }
  /// An empty beam may start just behind the last discrete ray.
  [[nodiscard]] Span rays() const {
    return span(below(first_, pass().rays() + 2, "discrete ray"), pass().rays() + 1);
  }
  [[nodiscard]] bool ends_plane() const { return ends_.get() != 0; }

 private:
  [[nodiscard]] Span span(int begin, int end) const {
    return {begin, begin + below(count_, std::min(lanes_, end - begin) + 1, "a count of")};
  }

  int lanes_;
  Wire slice_;
  Wire first_;
  Wire count_;
  Wire ends_;
};

/// Only the sequencer's own ports have the plane, which no unit needs.
std::optional<Wire> plane_wire(const Side& side) {
  return side.has("plane") ? std::optional(side.wire("plane", kIndexBits)) : std::nullopt;
}

}  // namespace

Writer<cube3::PartialRay> place_writer(const Side& side) {
  return [scanline = side.wire("scanline", kIndexBits), ray = side.wire("ray", kIndexBits),
          slice = side.wire("slice", kIndexBits)](const cube3::PartialRay& at) {
    scanline.set(at.scanline);
    ray.set(at.ray);
    slice.set(at.slices.begin);
  };
}

template <>
Writer<cube3::BeamRequest> Cube3Wires<cube3::BeamRequest>::writer(const Side& side,
                                                                  const CurrentPass& current) {
  return [beam = BeamWires(side, current, "column"), plane = plane_wire(side),
          row = side.wire("row", kIndexBits)](const cube3::BeamRequest& request) {
    beam.write(request.slice, request.columns, request.ends_plane);
    row.set(request.row);
    if (plane) plane->set(request.plane);
  };
}

template <>
Reader<cube3::BeamRequest> Cube3Wires<cube3::BeamRequest>::reader(const Side& side,
                                                                  const CurrentPass& current) {
  return [beam = BeamWires(side, current, "column"), plane = plane_wire(side),
          row = side.wire("row", kIndexBits)](cube3::BeamRequest& request) {
    const cube3::Pass& pass = beam.pass();
    request = {plane ? beam.below(*plane, pass.scanlines() + 1, "plane") : 0, beam.slice(),
               beam.below(row, pass.view.frame.size.y, "row"), beam.columns(), beam.ends_plane()};
  };
}

template <>
Writer<cube3::Beam> Cube3Wires<cube3::Beam>::writer(const Side& side, const CurrentPass& current) {
  std::vector<Wire> address;  // The frame buffer shows it, for waveforms.
  for (const char* axis : {"x", "y", "z"}) {
    if (side.has(axis)) address.push_back(side.wire(axis, kIndexBits));
  }
  return [beam = BeamWires(side, current, "column"), voxel = side.each_lane("voxel", kVoxelBits),
          address, lanes = side.lanes](const cube3::Beam& item) {
    const cube3::BeamRequest& request = item.request;
    beam.write(request.slice, request.columns, request.ends_plane);
    write_lanes(voxel, lanes, item.voxels, {0, request.columns.size()});
    for (int axis = 0; axis < std::ssize(address); ++axis)
      address[axis].set(
          beam.pass().view.frame.address(request.columns.begin, request.row, request.slice)[axis]);
  };
}

template <>
Reader<cube3::Beam> Cube3Wires<cube3::Beam>::reader(const Side& side, const CurrentPass& current) {
  return [beam = BeamWires(side, current, "column"), voxel = side.each_lane("voxel", kVoxelBits),
          store = LaneStore(side, 1)](cube3::Beam& item) {
    item = {{0, beam.slice(), 0, beam.columns(), beam.ends_plane()}, store.read(voxel)};
  };
}

template <>
Writer<cube3::AlignedBeam> Cube3Wires<cube3::AlignedBeam>::writer(const Side& side,
                                                                  const CurrentPass& current) {
  return [beam = BeamWires(side, current, "ray"), voxel = side.each_lane("voxel", kVoxelBits),
          lanes = side.lanes](const cube3::AlignedBeam& item) {
    beam.write(item.slice, item.rays, item.ends_plane);
    write_lanes(voxel, lanes, item.voxels, {0, item.rays.size()});
  };
}

template <>
Reader<cube3::AlignedBeam> Cube3Wires<cube3::AlignedBeam>::reader(const Side& side,
                                                                  const CurrentPass& current) {
  return [beam = BeamWires(side, current, "ray"), voxel = side.each_lane("voxel", kVoxelBits),
          store = LaneStore(side, 1)](cube3::AlignedBeam& item) {
    item = {beam.slice(), beam.rays(), store.read(voxel), beam.ends_plane()};
  };
}

template <>
Writer<cube3::Neighbourhood> Cube3Wires<cube3::Neighbourhood>::writer(
    const Side& side, const CurrentPass& /*current*/) {
  // Each slice of a module has the four voxels behind its own last lane.
  return [place = place_writer(side), rays = four_rows(side, cube3::kCornerPorts),
          behind = side.signals.wires_of_slices(std::string("behind") + side.suffix, kVoxelBits),
          x = side.each_lane("weight_x", kWeightBits), y = side.each_lane("weight_y", kWeightBits),
          lanes = side.lanes](const cube3::Neighbourhood& voxels) {
    place(voxels.at);
    const int lanes_a_slice = lanes / static_cast<int>(behind.size());
    for (int corner = 0; corner < 4; ++corner) {
      write_lanes(rays[corner], lanes, voxels.front[corner], voxels.live);
      for (int slice = 0; slice < std::ssize(behind); ++slice)
        behind[slice].set(corner, cube3::lane_of(voxels.back[corner], voxels.live,
                                                 (slice + 1) * lanes_a_slice - 1));
    }
    write_lanes(x, lanes, voxels.weight_x, voxels.live, kWeightShift);
    write_lanes(y, lanes, voxels.weight_y, voxels.live, kWeightShift);
  };
}

template <>
Reader<cube3::Neighbourhood> Cube3Wires<cube3::Neighbourhood>::reader(const Side& side,
                                                                      const CurrentPass& current) {
  return [place = place_reader(side, current), rays = four_rows(side, cube3::kCornerPorts),
          behind = side.wire("behind", kVoxelBits), x = side.each_lane("weight_x", kWeightBits),
          y = side.each_lane("weight_y", kWeightBits), store = LaneStore(side, 6),
          lanes = side.lanes, &current](cube3::Neighbourhood& voxels) {
    place(voxels.at);
    voxels.live = {0, voxels.at.slices.size()};
    for (int corner = 0; corner < 4; ++corner) {
      Voxel* row = store.read(rays[corner]);
      row[lanes] = static_cast<Voxel>(behind.get(corner));
      voxels.front[corner] = row;
      voxels.back[corner] = row + 1;
    }
    voxels.weight_x = store.read(x, kWeightShift);
    voxels.weight_y = store.read(y, kWeightShift);
    voxels.weight_z = cube3::to_weight(current.pass->view.depth());
  };
}

template <>
Writer<cube3::Samples> Cube3Wires<cube3::Samples>::writer(const Side& side,
                                                          const CurrentPass& /*current*/) {
  return [place = place_writer(side), sample = side.each_lane("sample", kVoxelBits),
          lanes = side.lanes](const cube3::Samples& samples) {
    place(samples.at);
    write_lanes(sample, lanes, samples.density, samples.live);
  };
}

template <>
Reader<cube3::Samples> Cube3Wires<cube3::Samples>::reader(const Side& side,
                                                          const CurrentPass& current) {
  return [place = place_reader(side, current), sample = side.each_lane("sample", kVoxelBits),
          store = LaneStore(side, 1)](cube3::Samples& samples) {
    place(samples.at);
    samples.live = {0, samples.at.slices.size()};
    samples.density = store.read(sample);
  };
}

template <>
Writer<cube3::Leaves> Cube3Wires<cube3::Leaves>::writer(const Side& side,
                                                        const CurrentPass& /*current*/) {
  return [place = place_writer(side), rgba = four_rows(side, cube3::kChannelPorts),
          lanes = side.lanes](const cube3::Leaves& leaves) {
    place(leaves.at);
    for (int channel = 0; channel < 4; ++channel)
      write_lanes(rgba[channel], lanes, leaves.rgba[channel], leaves.live);
  };
}

template <>
Reader<cube3::Leaves> Cube3Wires<cube3::Leaves>::reader(const Side& side,
                                                        const CurrentPass& current) {
  return [place = place_reader(side, current), rgba = four_rows(side, cube3::kChannelPorts),
          store = LaneStore(side, 4)](cube3::Leaves& leaves) {
    place(leaves.at);
    leaves.live = {0, leaves.at.slices.size()};
    for (int channel = 0; channel < 4; ++channel) leaves.rgba[channel] = store.read(rgba[channel]);
  };
}

template <>
Writer<cube3::Pixel> Cube3Wires<cube3::Pixel>::writer(const Side& side,
                                                      const CurrentPass& /*current*/) {
  return [scanline = side.wire("scanline", kIndexBits), ray = side.wire("ray", kIndexBits),
          rgba = four_rows(side, cube3::kChannelPorts)](const cube3::Pixel& pixel) {
    scanline.set(pixel.scanline);
    ray.set(pixel.ray);
    for (int channel = 0; channel < 4; ++channel) rgba[channel].set(pixel.rgba[channel]);
  };
}

template <>
Reader<cube3::Pixel> Cube3Wires<cube3::Pixel>::reader(const Side& side,
                                                      const CurrentPass& current) {
  return [scanline = side.wire("scanline", kIndexBits), ray = side.wire("ray", kIndexBits),
          rgba = four_rows(side, cube3::kChannelPorts),
          indices = Indices(side, current)](cube3::Pixel& pixel) {
    pixel.ray = indices.below(ray, indices.pass().rays(), "ray");
    pixel.scanline = indices.below(scanline, indices.pass().scanlines(), "scanline");
    for (int channel = 0; channel < 4; ++channel)
      pixel.rgba[channel] = static_cast<std::uint16_t>(rgba[channel].get());
  };
}

}  // namespace cubesim::wires
