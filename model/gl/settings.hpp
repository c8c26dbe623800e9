// The OpenGL paths' own parameters.
#pragma once

#include <array>
#include <cstdint>

#include "gl/device.hpp"
#include "gl/slicer.hpp"
#include "params/table.hpp"
#include "scene/scene.hpp"

namespace cubesim::gl {

inline constexpr int kDefaultPipelines = 16;

enum class Normals : std::uint8_t { kVolume, kBuffer, kTexture };
enum class FaceFilter : std::uint8_t {
  kNone,
  kPlain,
  kSobel,
  kMedian,
  kLaplacian,
  kMarrHildreth,
  kBlur,
  kKernel
};
enum class ClipShape : std::uint8_t { kNone, kBox, kSphere };
enum class Keep : std::uint8_t { kInside, kOutside };
enum class ClipPlacement : std::uint8_t { kWorld, kFit };

struct ClipSettings {
  FaceFilter filter = FaceFilter::kNone;
  params::Points kernel;
  ClipShape shape = ClipShape::kNone;
  Keep keep = Keep::kInside;
  ClipPlacement placement = ClipPlacement::kWorld;
  std::array<double, 3> centre{0.5, 0.5, 0.5};
  std::array<double, 3> size{0.6, 0.6, 0.6};
};

struct Settings {
  double sampling_rate = 1;
  ProxyMethod proxy = ProxyMethod::kMcSlicing;
  bool count_conflicts = false;
  Normals normals = Normals::kVolume;
  params::List iso_values;
  double iso_opacity = 0.35;
  bool mix = false;
  ClipSettings clip;
  Device device;

  void bind(params::Table& table);
  /// Checks what no single parameter's range can.
  void validate(const SceneSettings& scene) const;
};

}  // namespace cubesim::gl
