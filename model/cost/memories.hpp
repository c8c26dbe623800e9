// The memories of a chip, which are the instances of `ram` in its Verilog, and their use in a run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "cost/chip.hpp"

namespace cubesim::cost {

/// Like memories, each with a read port and a write port.
struct Memory {
  std::string unit;  ///< As `cubesim synth` names its row.
  std::string name;
  std::int64_t count;
  std::int64_t words;
  std::int64_t width;

  [[nodiscard]] std::int64_t bits() const { return count * words * width; }
};

/// For a chip that the Verilog cannot be, each buffer holds the same data in as many banks as the
/// lanes need.
std::vector<Memory> memories(const Chip& chip);

/// Words, in all of a Memory's instances together.
struct Accesses {
  double reads = 0;
  double writes = 0;
};

/// What the Verilog enables during a run's `cycles`, so without the host's loading of tables. `run`
/// has the counters of a timed run of this chip. `visible` is the share of its samples that are not
/// transparent, which no counter has: Cube-4 composites only those.
Accesses accesses(const Chip& chip, const Memory& memory, const Statistics& run,
                  double visible = 1);

}  // namespace cubesim::cost
