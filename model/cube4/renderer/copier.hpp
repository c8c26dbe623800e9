// Copies a box of the scan into the copy that a mesh goes into. Each partial beam is read through
// one of the controller's ports, written through another, and comes back here. The last ends a run.
#pragma once

#include "cube4/renderer/walker.hpp"

namespace cubesim::cube4::renderer {

class Copier final : public Walker {
 public:
  using Walker::Walker;

  void copy(const memory::RowWalk& walk) {
    start(walk);
    done_ = false;
  }
  [[nodiscard]] bool done() const { return done_; }

  sim::Input<memory::RowItem> in{*this};

 private:
  sim::Activity tick() override {
    if (const memory::RowItem* written = in.peek(); in.accept(true) && written->last) {
      done_ = true;
      clock().simulation().finish();
    }
    return Walker::tick();
  }

  bool done_ = true;
};

}  // namespace cubesim::cube4::renderer
