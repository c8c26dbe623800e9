// Waveform files.
#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "base/pending_file.hpp"
#include "base/text.hpp"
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

/// Calls `declare(probe)` for each, with `enter(scope)` and `leave()` around each run of a scope.
template <class Enter, class Declare, class Leave>
void for_each_scope(const std::vector<Probe>& probes, Enter enter, Declare declare, Leave leave) {
  std::vector<std::string> open;
  const auto move_to = [&](const std::vector<std::string>& scopes) {
    const auto shared =
        static_cast<std::size_t>(std::ranges::mismatch(open, scopes).in1 - open.begin());
    for (; open.size() > shared; open.pop_back()) leave();
    while (open.size() < scopes.size()) enter(open.emplace_back(scopes[open.size()]));
  };
  for (const Probe& probe : probes) {
    move_to(split(probe.unit, "."));
    declare(probe);
  }
  move_to({});
}

/// "name [15:0]" for a vector, as viewers expect it declared.
inline std::string declared_name(const Probe& probe) {
  if (probe.bits == 1) return probe.name;
  return probe.name + " [" + std::to_string(probe.bits - 1) + ":0]";
}

}  // namespace cubesim::sim
