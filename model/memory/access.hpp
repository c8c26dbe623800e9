// A request, as the controller sees it.
#pragma once

#include <cstdint>

#include "memory/banked_memory.hpp"

namespace cubesim::memory {

struct Access {
  Row row;  ///< With a count of 0, nothing is read or written.
  bool write = false;
  /// Which of the volumes in the memory. They lie one after another.
  int buffer = 0;
  /// The port has no more for now, so writes that it has gathered go out.
  bool last = false;
  /// If set, only the voxels with an entry other than 0 take part.
  const std::int32_t* enabled = nullptr;
};

}  // namespace cubesim::memory
