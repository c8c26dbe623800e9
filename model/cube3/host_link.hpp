// The host's end of the machine. It takes a pixel a cycle, and ends the run with the last.
#pragma once

#include <cstdint>

#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "sim/channel.hpp"
#include "sim/unit.hpp"

namespace cubesim::cube3 {

class HostLink final : public sim::Unit {
 public:
  HostLink(const sc_core::sc_module_name& name, sim::Clock& clock)
      : Unit(name, clock, sim::Role::kHost) {}

  void start(const Pass& pass, BasePlane& plane) {
    plane_ = pass.has_voxels() ? &plane : nullptr;
    expected_ = pass.pixels();
    received_ = 0;
  }
  [[nodiscard]] bool done() const { return received_ == expected_; }
  [[nodiscard]] double share_done() const {
    return static_cast<double>(received_) / static_cast<double>(expected_);
  }

  sim::Input<Pixel> in{*this};

 private:
  void visit_own_state(sim::StateVisitor& visitor) override { visitor.counter(received_); }
  sim::Activity tick() override {
    const Pixel* pixel = in.peek();
    if (!in.accept(true)) return sim::Activity::kIdle;
    if (plane_ != nullptr) plane_->set(pixel->ray, pixel->scanline, pixel->rgba);
    if (++received_ == expected_) clock().simulation().finish();
    return sim::Activity::kBusy;
  }

  BasePlane* plane_ = nullptr;
  std::uint64_t expected_ = 0;
  std::uint64_t received_ = 0;
};

}  // namespace cubesim::cube3
