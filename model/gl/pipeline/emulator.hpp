// OpenGL in software, with its work counted.
//
// Triangles are set up as they come, and queued. The queue is rasterized in bands of rows, each of
// which takes all its triangles in order, so the picture is the same on any number of threads.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "base/run_context.hpp"
#include "gl/pipeline/api.hpp"
#include "gl/pipeline/frame_buffer.hpp"
#include "gl/pipeline/texel_banks.hpp"
#include "gl/pipeline/texture_memory.hpp"
#include "gl/pipeline/triangle.hpp"

namespace cubesim::gl {

class Emulator final : public Api {
 public:
  struct Options {
    int threads = 1;
    std::size_t texture_bytes = std::size_t{1} << 30;
    bool preload = true;
    std::optional<Banking> banking;  ///< If set, texel fetches go through it.
  };

  explicit Emulator(Options options);

  void begin(glm::ivec2 size) override;
  void clear_colour(Rect rect, float value) override;
  void clear_stencil() override;
  void draw(const State& state, Primitive primitive, std::span<const Vertex> vertices) override;
  Pixels read_pixels(Rect rect, Format format) override;
  void draw_pixels(const Pixels& pixels, const Kernel* kernel) override;
  Image show() override;

  // Both are whole after show().
  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] const memory::AccessCounts& banked() const { return banked_; }

 private:
  struct Draw {
    std::size_t state;
    WindowTriangle triangle;
  };
  struct Fill {
    Span planes;
    Rect rect;
    float value;
  };
  struct BandCounts {
    std::uint64_t fragments = 0;
    std::uint64_t texel_fetches = 0;
    memory::AccessCounts banked;
  };

  void enqueue(Span rows, const std::variant<Draw, Fill>& command);
  void flush();
  BandCounts run_band(Span band);

  Options options_;
  FrameBuffer buffer_;
  TextureMemory textures_;
  std::shared_ptr<const ColourTable> table_;  ///< The one on the card.
  std::vector<State> states_;
  std::vector<std::variant<Draw, Fill>> queue_;
  std::vector<Span> queued_rows_;
  Counts counts_;
  memory::AccessCounts banked_;
};

}  // namespace cubesim::gl
