// Waveform files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/pending_file.hpp"
#include "sim/probe.hpp"

namespace cubesim::sim {

/// Signals are the probes, by index, in a scope for each unit under `top`. Time is in picoseconds.
class WaveWriter {
 public:
  virtual ~WaveWriter() = default;
  virtual void advance(std::uint64_t time) = 0;
  virtual void change(std::size_t signal, std::uint64_t value) = 0;
  /// Whether the file has reached the size that it was opened with.
  [[nodiscard]] virtual bool full() const = 0;
  /// Completes the file, ready for its commit.
  virtual void close() = 0;
};

struct WaveHeader {
  const std::string& top;
  const std::vector<Probe>& probes;
  std::uint64_t max_bytes;
};

std::unique_ptr<WaveWriter> open_vcd(PendingFile& file, const WaveHeader& header);
std::unique_ptr<WaveWriter> open_fst(PendingFile& file, const WaveHeader& header);

/// Calls `enter(unit)` and `leave()` around each run of probes of one unit, and `declare(probe)`.
template <class Enter, class Declare, class Leave>
void for_each_scope(const std::vector<Probe>& probes, Enter enter, Declare declare, Leave leave) {
  for (std::size_t index = 0; index < probes.size(); ++index) {
    const std::string& unit = probes[index].unit;
    if (index == 0 || probes[index - 1].unit != unit) enter(unit);
    declare(probes[index]);
    if (index + 1 == probes.size() || probes[index + 1].unit != unit) leave();
  }
}

/// "name [15:0]" for a vector, as viewers expect it declared.
inline std::string declared_name(const Probe& probe) {
  if (probe.bits == 1) return probe.name;
  return probe.name + " [" + std::to_string(probe.bits - 1) + ":0]";
}

}  // namespace cubesim::sim
