#include "cube4/setup.hpp"

namespace cubesim::cube4 {

void align_to_beams(const TriangleSetup& setup, int lanes, ScanBox& box, PlaneSteps& planes) {
  const glm::ivec3 first(round_down(setup.low.x, lanes), setup.low.y, setup.low.z);
  const glm::ivec3 final(round_down(setup.high.x, lanes), setup.high.y, setup.high.z);
  box.first = {first.x, first.y, first.z};
  box.final = {final.x, final.y, final.z};
  planes.step_lane = setup.step[0];
  planes.length = setup.length;
  planes.columns = {setup.low.x, setup.high.x};
  for (int plane = 0; plane < kPlanes; ++plane) {
    // The paper's z step is for this form, one step a clock, with a width and a height each less
    // one.
    const auto between = [&](glm::ivec3 from, glm::ivec3 to) {
      return static_cast<std::int32_t>(static_cast<std::uint32_t>(setup.distance(plane, to)) -
                                       setup.distance(plane, from));
    };
    planes.start[plane] = setup.distance(plane, first);
    planes.step[0][plane] = between(first, first + glm::ivec3(lanes, 0, 0));
    planes.step[1][plane] = between({final.x, first.y, first.z}, first + glm::ivec3(0, 1, 0));
    planes.step[2][plane] = between({final.x, final.y, first.z}, first + glm::ivec3(0, 0, 1));
  }
}

Setup::Setup(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes, int cycles,
             VoxelCounts& counts)
    : Unit(name, clock), lanes_(lanes), cycles_(std::max(cycles, 1)), counts_(counts) {}

bool Setup::start(const Pass& pass) {
  stream_ = std::make_unique<TriangleStream>(pass);
  return has_next_ = stream_->next(next_);
}

sim::Activity Setup::tick() {
  const bool working = !box_waits_ && !planes_wait_ && has_next_;
  if (working && timer_.served([&] { return cycles_; })) {
    timer_.reset();
    ++counts_.triangles;
    counts_.scanned += next_.voxels();
    align_to_beams(next_, lanes_, box_, planes_);
    has_next_ = stream_->next(next_);
    box_.ends_pass = has_next_ ? 0 : 1;
    box_waits_ = planes_wait_ = true;
  }
  const bool holding = box_waits_ || planes_wait_;
  box_waits_ = !out.offer(box_waits_ ? &box_ : nullptr);
  planes_wait_ = !planes.offer(planes_wait_ ? &planes_ : nullptr);
  if (working) {
    if (holding) stay_awake();
    return sim::Activity::kBusy;
  }
  return holding ? output_stall_ : sim::Activity::kIdle;
}

void Setup::add_probes(sim::ProbeList& probes) const {
  sim::add_field_probes(probes, out);
  sim::add_field_probes(probes, planes);
}

}  // namespace cubesim::cube4
