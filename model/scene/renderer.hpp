// What every architecture offers: the frames of a series, one after another.
#pragma once

#include <cstdint>
#include <optional>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "scene/image.hpp"
#include "scene/scene.hpp"

namespace cubesim {

/// What a machine must know of a series before its first frame.
struct Series {
  glm::ivec3 size{};
  int frames = 1;
  /// Each frame's volume comes in through the second port. Otherwise one is there from the start.
  bool streamed = false;
  bool is_outline = false;  ///< No frame will have voxels, and no unit is Verilog.
};

struct FrameTiming {
  std::uint64_t start = 0;  ///< In cycles.
  std::uint64_t end = 0;
  bool torn = false;            ///< The machine read voxels of another time step.
  std::uint64_t conflicts = 0;  ///< From the start of the series.
};

class Renderer {
 public:
  virtual ~Renderer() = default;

  /// The frame to draw next. A timed machine runs until one is due, and gives a later one if it
  /// has lost `wanted`. It never loses the last.
  virtual int next_frame(int wanted) { return wanted; }
  virtual Image draw(const Scene& scene, const RunContext& context) = 0;
  /// Of the latest frame, on a timed machine.
  [[nodiscard]] virtual std::optional<FrameTiming> timing() const { return std::nullopt; }
  /// The figures of all frames together.
  virtual Statistics conclude() = 0;
};

}  // namespace cubesim
