#include "cube3/setup.hpp"

#include "rtl/cube3_chip_pkg.hpp"

namespace cubesim::cube3 {
namespace {

/// As host_port.sv, for writes.
class HostPort {
 public:
  explicit HostPort(std::int64_t writes) : unsent_(writes) {}

  /// The last write, which launches the pass, is on the write bus.
  [[nodiscard]] bool launches() const { return writing_ && unsent_ == 0 && queued_ == 0; }

  void tick() {
    const int takes = unsent_ > 0 && queued_ < cube3_chip::kHostQueueDepth ? 1 : 0;
    const int writes = queued_ > 0 && responses_ < cube3_chip::kHostQueueDepth ? 1 : 0;
    const int responds = responses_ > 0 ? 1 : 0;
    unsent_ -= takes;
    queued_ += takes - writes;
    responses_ += writes - responds;
    writing_ = writes != 0;
  }

 private:
  std::int64_t unsent_;
  int queued_ = 0;
  int responses_ = 0;
  bool writing_ = false;
};

/// As ray_queue.sv, before the shader takes anything.
class RayQueue {
 public:
  RayQueue(std::int64_t rays, int channel_depth) : rays_(rays), channel_depth_(channel_depth) {}

  [[nodiscard]] bool starved() const { return due_ > 0 && queued_ < channel_depth_; }

  void tick(bool launch) {
    if (launch) {
      due_ = rays_;
    } else if (due_ > 0 && queued_ <= channel_depth_) {
      --due_;
      ++queued_;
    }
  }

 private:
  std::int64_t rays_;
  int channel_depth_;
  std::int64_t due_ = 0;
  int queued_ = 0;
};

}  // namespace

sim::Cycle simulate_setup(std::int64_t writes, std::int64_t rays, int channel_depth) {
  HostPort port(writes);
  RayQueue queue(rays, channel_depth);
  sim::Cycle cycle = 1;
  for (bool launched = false; !launched || queue.starved(); ++cycle) {
    launched = launched || port.launches();
    queue.tick(port.launches());
    port.tick();
  }
  return cycle;
}

}  // namespace cubesim::cube3
