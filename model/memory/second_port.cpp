#include "memory/second_port.hpp"

#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "memory/layouts/tiling.hpp"

namespace cubesim::memory {
namespace {

constexpr double kLongestSeries = 1e6;  // Seconds. Picoseconds in 63 bits last nine times that.

}  // namespace

SecondPort::SecondPort(const sc_core::sc_module_name& name, sim::Clock& clock,
                       const AcquisitionSettings& settings, Address size, int steps, int grain)
    : Unit(name, clock), settings_(settings), size_(size), steps_(steps), grain_(grain) {
  if (!settings.rate) return;
  if (steps / *settings.rate > kLongestSeries) {
    throw InputError("acquisition.rate: {} steps at {} a second last over a million seconds", steps,
                     *settings.rate);
  }
  cycles_a_step_ = clock.simulation().settings().clock_mhz * 1e6 / *settings.rate;
}

SecondPort& SecondPort::add(sim::Assembly& parts, Controller& controller,
                            const AcquisitionSettings& settings, Address size, int steps) {
  SecondPort& port = parts.add(std::make_unique<SecondPort>(
      "second_port", controller.clock(), settings, size, steps, controller.grain()));
  controller.add_port<RowItem>("acquire",
                               [&port](const RowItem& item) { return port.write(item); });
  parts.connect<RowItem>("second_port.out", port, controller, "acquire");
  parts.connect<RowItem>("controller.acquire_done", controller, port);
  return port;
}

int SecondPort::await_step() {
  ask();
  clock().simulation().run_until([this] { return reading_.has_value(); });
  return reading_.value_or(0);
}

void SecondPort::ask() {
  asked_ = true;
  hand_over();
}

bool SecondPort::release() {
  reading_.reset();
  return std::exchange(torn_, false);
}

bool SecondPort::hand_over() {
  if (!asked_ || !whole_) return false;
  asked_ = false;
  reading_ = std::exchange(whole_, std::nullopt);
  front_ = back_;
  if (settings_.buffering == Buffering::kDouble) back_ = 1 - front_;
  return true;
}

sim::Cycle SecondPort::arrival(int step) const {
  return static_cast<sim::Cycle>(std::ceil(step * cycles_a_step_));
}

void SecondPort::begin_step_if_due() {
  if (writing_ || latest_ + 1 == steps_) return;
  const bool two_buffers = settings_.buffering == Buffering::kDouble;
  if (!settings_.rate && (whole_ || (reading_ && !two_buffers))) return;
  if (arrival(latest_ + 1) > now()) {
    sleep_until(arrival(latest_ + 1));
    return;
  }
  ++latest_;
  while (settings_.rate && latest_ + 1 < steps_ && arrival(latest_ + 1) <= now()) ++latest_;
  // With one buffer a reader has nothing better to start on than the step being overwritten.
  if (two_buffers) whole_.reset();
  writing_ = true;
  const int lanes = clock().simulation().settings().pipelines.value_or(1);
  sender_.start(RowWalk(Address(0), size_, lanes).in_cubes(grain_));
}

sim::Activity SecondPort::tick() {
  if (const RowItem* written = in.peek(); in.accept(true) && written->last) {
    writing_ = false;
    whole_ = latest_;
    if (hand_over()) clock().simulation().finish();
  }
  begin_step_if_due();
  const bool carrying = now() < port_free_from_;
  if (sender_.send(!carrying)) {
    port_free_from_ = now() + settings_.cycles_per_beam;
    return sim::Activity::kBusy;
  }
  if (!carrying) return sender_.has_more() ? output_stall_ : sim::Activity::kIdle;
  wake(port_free_from_);
  return sim::Activity::kBusy;
}

/// The voxels of one request have the same.
std::int64_t SecondPort::writing_order(const Address& at) const {
  const int lanes = clock().simulation().settings().pipelines.value_or(1);
  Address cubes = at / grain_;
  cubes.x /= lanes;
  return raster_offset(cubes, size_) * grain_ * grain_ * grain_ +
         raster_offset(at % grain_, Address(grain_));
}

Access SecondPort::write(const RowItem& item) {
  Content& content = contents_[back_];
  if (content.step != latest_) content = {latest_, content.step, 0};
  content.frontier = writing_order(item.row.start) + 1;
  return {item.row, true, back_, item.last};
}

Access SecondPort::read(const Row& row, bool last) {
  Address end = row.start;
  end[row.axis] += (row.count - 1) * row.stride;
  const Content& content = contents_[front_];
  for (const Address& voxel : {row.start, end}) {
    torn_ = torn_ ||
            reading_ != (writing_order(voxel) < content.frontier ? content.step : content.rest);
  }
  return {row, false, front_, last};
}

void SecondPort::add_probes(sim::ProbeList& probes) const {
  probes.add("step", 20, [this] { return writing_ ? sim::Probe::Reading(latest_) : std::nullopt; });
  probes.add("buffer", 1, [this] { return back_; });
  probes.add("torn", 1, [this] { return torn_; });
}

}  // namespace cubesim::memory
