// A voxel memory outside the simulation, which sets both the data and the time. The controller
// passes each request on and holds it until it is answered, and the unit after the controller
// takes the voxels. All three happen in the order of the requests.
#pragma once

#include "memory/access.hpp"

namespace cubesim::memory {

/// What a controller and its channel add to a request that is answered at once.
inline constexpr int kControllerLatency = 2;

class External {
 public:
  virtual ~External() = default;

  /// A write's values are its `enabled` entries.
  virtual void request(const Access& access) = 0;
  /// Whether one more request has been answered, in an earlier cycle than this.
  virtual bool next_answered() = 0;
  /// The oldest request's voxels, which last until the next call. Call it for every request.
  virtual const void* take() = 0;
};

}  // namespace cubesim::memory
