// The part of OpenGL that the papers use. The algorithms know only this, so the same calls can go
// to the emulator or to a real driver.
#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/span.hpp"
#include "gl/pipeline/texture.hpp"
#include "scene/image.hpp"
#include "scene/section.hpp"

namespace cubesim::gl {

inline constexpr int kMaxClipPlanes = 6;

/// Without a vertex program, a position.
using Vertex = glm::vec4;

struct ShadedVertex {
  glm::dvec3 position;
  glm::vec4 colour;
};

enum class Primitive : std::uint8_t { kTriangles, kTriangleFan };
/// Over takes colours that are multiplied by their α.
enum class Blend : std::uint8_t { kReplace, kOver, kMax };
/// Invert flips the stencil's bit under each fragment, and draws nothing.
enum class Stencil : std::uint8_t { kOff, kInvert, kWhereSet, kWhereClear };
/// The test passes what is nearer.
enum class Depth : std::uint8_t { kOff, kTest, kTestAndWrite };

struct State {
  glm::dmat4 to_clip{1};  ///< Projection times model-view.
  std::function<ShadedVertex(const Vertex&)> program;
  int program_fetches = 0;       ///< Texels that it reads for a vertex.
  int program_instructions = 0;  ///< That it runs for a vertex, besides the transformation.
  /// In object space. What is on a plane's negative side goes.
  std::vector<glm::dvec4> clip_planes;

  std::shared_ptr<const Texture> texture;  ///< Replaces the colour.
  glm::dmat4 to_texture{1};                ///< Generates its coordinates from the position.
  std::optional<Box> texture_box;          ///< Fragments with coordinates outside are discarded.
  std::shared_ptr<const ColourTable> table;

  Stencil stencil = Stencil::kOff;
  Depth depth = Depth::kOff;
  Blend blend = Blend::kReplace;
};

/// In window coordinates: y rises upwards.
struct Rect {
  Span x;
  Span y;

  [[nodiscard]] std::size_t area() const { return static_cast<std::size_t>(x.size()) * y.size(); }
};

/// An intensity is read from α, and drawn to all four channels.
enum class Format : std::uint8_t { kIntensity, kRgba, kDepth };

struct Pixels {
  Pixels() = default;
  Pixels(Rect where, Format kind) : rect(where), format(kind), values(rect.area() * channels()) {}

  [[nodiscard]] int channels() const { return format == Format::kRgba ? 4 : 1; }
  [[nodiscard]] std::size_t index(int channel, int x, int y) const {
    return channel * rect.area() + static_cast<std::size_t>(y - rect.y.begin) * rect.x.size() +
           (x - rect.x.begin);
  }
  float& at(int channel, int x, int y) { return values[index(channel, x, y)]; }
  [[nodiscard]] float at(int channel, int x, int y) const { return values[index(channel, x, y)]; }

  Rect rect;
  Format format = Format::kIntensity;
  std::vector<float> values;
};

/// Rows of equal, odd length, an odd number of them, from the lowest y.
using Kernel = std::vector<std::vector<double>>;

/// The frame buffer has floating-point colour and depth, and a stencil bit.
class Api {
 public:
  virtual ~Api() = default;

  /// A frame buffer of this size, which is the viewport: black, at depth 1, with no stencil set.
  virtual void begin(glm::ivec2 size) = 0;
  virtual void clear_colour(Rect rect, float value) = 0;
  virtual void clear_stencil() = 0;
  virtual void draw(const State& state, Primitive primitive, std::span<const Vertex> vertices) = 0;
  virtual Pixels read_pixels(Rect rect, Format format) = 0;
  /// Through the kernel, if there is one, with the border repeated.
  virtual void draw_pixels(const Pixels& pixels, const Kernel* kernel) = 0;
  /// What a screen shows of a square frame buffer. It is no read-back.
  virtual Image show() = 0;
};

}  // namespace cubesim::gl
