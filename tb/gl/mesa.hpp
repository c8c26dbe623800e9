// The algorithms' calls, sent to real OpenGL: Mesa's llvmpipe, with no display. It has no imaging
// subset, so a fragment shader stands for the colour table, and there is no convolution.
#pragma once

#include <map>
#include <memory>

#include "gl/pipeline/api.hpp"

struct osmesa_context;

namespace cubesim::tb {

class Mesa final : public gl::Api {
 public:
  /// As the emulator has it, or with bytes for textures and colours, which llvmpipe is quickest at.
  enum class Precision : std::uint8_t { kEqual, kFastest };

  explicit Mesa(Precision precision = Precision::kEqual);
  ~Mesa() override;
  Mesa(const Mesa&) = delete;
  Mesa& operator=(const Mesa&) = delete;

  void begin(glm::ivec2 size) override;
  void clear_colour(gl::Rect rect, float value) override;
  void clear_stencil() override;
  void draw(const gl::State& state, gl::Primitive primitive,
            std::span<const gl::Vertex> vertices) override;
  gl::Pixels read_pixels(gl::Rect rect, gl::Format format) override;
  void draw_pixels(const gl::Pixels& pixels, const gl::Kernel* kernel) override;
  Image show() override;

 private:
  void use_program(const gl::State& state);
  void bind_textures(const gl::State& state);

  bool fastest_;
  osmesa_context* context_;
  std::array<std::uint8_t, 4> window_{};
  std::array<unsigned, 2> buffers_{};
  glm::ivec2 size_{0};
  bool depth_written_ = false;
  std::map<std::string, unsigned> programs_;
  std::map<std::shared_ptr<const void>, unsigned> textures_;
};

}  // namespace cubesim::tb
