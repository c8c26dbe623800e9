// The compositing buffer. Each sample joins the back of its ray, and after the last slice the
// buffer is the base plane. A partial beam a cycle; the last ends a run.
#pragma once

#include "cube4/renderer/datapath/beam_stages.hpp"
#include "sim/channel.hpp"
#include "sim/unit.hpp"

namespace cubesim::cube4::renderer {

class Compositor final : public sim::Unit {
 public:
  Compositor(const sc_core::sc_module_name& name, sim::Clock& clock) : Unit(name, clock) {}

  void start(const Pass& pass, int lanes, Rows& rays) { start(pass, pass.whole(), lanes, rays); }
  void start(const Pass& pass, const Strip& section, int lanes, Rows& rays) {
    pass_ = pass.has_voxels() ? &pass : nullptr;
    rays_ = &rays;
    left_ = beams_ =
        std::int64_t{divide_up(section.read.size(), lanes)} * pass.rows() * pass.slices();
  }
  [[nodiscard]] bool done() const { return left_ == 0; }
  [[nodiscard]] double share_done() const {
    return 1 - static_cast<double>(left_) / static_cast<double>(beams_);
  }

  sim::Input<Colours> in{*this};

 private:
  sim::Activity tick() override {
    const Colours* colours = in.peek();
    if (!in.accept(true) || settling()) return sim::Activity::kIdle;
    if (pass_ != nullptr) composite(*pass_, *colours, *rays_);
    if (--left_ == 0) clock().simulation().finish();
    return sim::Activity::kBusy;
  }
  void reset() override { left_ = 0; }

  const Pass* pass_ = nullptr;
  Rows* rays_ = nullptr;
  std::int64_t beams_ = 1;
  std::int64_t left_ = 0;
};

}  // namespace cubesim::cube4::renderer
