// The host's share of a frame, which takes no simulated time: it turns the registers into a pass
// for the machine's engine, and the result into bytes in memory.
#pragma once

#include <memory>

#include "base/run_context.hpp"
#include "platform/tlm/register_file.hpp"
#include "platform/tlm/voxel_port.hpp"

namespace cubesim::platform::peripheral {

class Driver {
 public:
  virtual ~Driver() = default;
  /// From a thread. Throws InputError, with the machine empty, if the registers make no frame.
  virtual void run(const Registers& registers) = 0;
  virtual Statistics conclude() = 0;
};

/// Keeps references to all of them.
struct DriverParts {
  const PeripheralSettings& settings;
  const RunContext& context;
  Initiator& initiator;
  VoxelPort& voxels;
};

/// Builds the machine too.
std::unique_ptr<Driver> make_driver(const DriverParts& parts);

}  // namespace cubesim::platform::peripheral
