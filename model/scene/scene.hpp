// Everything that decides a picture, whichever architecture draws it.
#pragma once

#include <optional>

#include "params/table.hpp"
#include "scene/camera.hpp"
#include "scene/cuts.hpp"
#include "scene/lighting.hpp"
#include "scene/projection.hpp"
#include "scene/section.hpp"
#include "scene/transfer_function.hpp"
#include "scene/volume.hpp"

namespace cubesim {

struct SceneSettings {
  ViewSettings view;
  LightSettings light;
  TransferSettings transfer;
  SectionSettings section;
  CutSettings cuts;
  Projection projection = Projection::kComposite;
  std::optional<double> threshold_min;
  std::optional<double> threshold_max;
  std::optional<double> iso_value;
  std::optional<double> xray_white;

  void bind(params::Table& table);
  /// Checks what no single parameter's range can.
  void validate() const;
};

/// The largest integral along any row, column or pillar: an exposure that no view changes. It is
/// in shares of the volume's range times its finest spacing.
double brightest_line(const Volume& volume);

class Scene {
 public:
  /// Keeps a reference to the volume.
  Scene(const Volume& shown, const SceneSettings& settings);

  /// The transfer function with `iso.value` and the projection applied to it.
  [[nodiscard]] Material classify(double value, double gradient_magnitude) const;

  const Volume& volume;
  Camera camera;
  Lighting lighting;
  TransferFunction transfer;
  Projection projection;
  Box section;
  std::vector<Cut> cuts;
  /// The densities of a mesh on the same voxels, with their own look, or null.
  const Scene* mesh = nullptr;
  /// Samples outside this span of voxel codes are empty.
  Span threshold;
  Span threshold_without_iso;
  std::optional<double> iso_value;
  /// For x-rays: the integral of voxel codes along a ray, in finest spacings, that shows as white.
  double xray_white = 1;
};

}  // namespace cubesim
