#include "cube4/setup.hpp"

#include "cube4/host/beam_steps.hpp"

namespace cubesim::cube4 {

Setup::Setup(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes, int cycles)
    : Unit(name, clock), lanes_(lanes), cycles_(std::max(cycles, 1)) {}

bool Setup::start(Source source) {
  source_ = std::move(source);
  return has_next_ = source_(next_);
}

sim::Activity Setup::tick() {
  const bool working = !box_waits_ && !planes_wait_ && has_next_;
  if (working && timer_.served([&] { return cycles_; })) {
    timer_.reset();
    align_to_beams(next_, lanes_, box_, planes_);
    has_next_ = source_(next_);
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
