// The host, as the pipeline sees it. It takes voxelizer.setup_cycles, and at least one, over each
// triangle, then sends its box to the scanner and its planes to the distance units. It starts on
// the next as soon as both are on their way.
#pragma once

#include <functional>

#include "cube4/fields.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube4 {

class Setup final : public sim::Unit {
 public:
  /// Gives the next box and its planes, or returns false.
  using Source = std::function<bool(TriangleSetup&)>;

  Setup(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes, int cycles);

  /// Returns false if the source has nothing.
  bool start(Source source);

  sim::Output<ScanBox> out{*this};
  sim::Output<PlaneSteps> planes{*this, "planes"};

 private:
  sim::Activity tick() override;
  void reset() override { has_next_ = box_waits_ = planes_wait_ = false; }
  void add_probes(sim::ProbeList& probes) const override;

  int lanes_;
  int cycles_;
  Source source_;
  TriangleSetup next_{};  ///< Looking ahead tells which triangle is the last.
  bool has_next_ = false;
  ScanBox box_{};
  PlaneSteps planes_{};
  bool box_waits_ = false;
  bool planes_wait_ = false;
  sim::ServiceTimer timer_{*this};
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4
