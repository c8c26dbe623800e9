// Colour and opacity over density and gradient magnitude, in the file's own units.
#pragma once

#include <glm/vec3.hpp>

#include "params/table.hpp"
#include "scene/volume.hpp"

namespace cubesim {

struct TransferSettings {
  params::Curve function{"auto", {}};
  params::Curve gradient{"none", {}};

  void bind(params::Table& table);
  /// Replaces names by the control points that they have for this volume.
  void resolve(const Volume& volume);
};

struct Material {
  glm::dvec3 colour;
  double opacity;  ///< Of a layer as thick as the volume's finest spacing.
};

/// Linear between control points, and constant beyond the first and the last.
class TransferFunction {
 public:
  /// The settings must be resolved.
  explicit TransferFunction(const TransferSettings& settings);

  [[nodiscard]] Material at(double value) const;
  /// What the opacity is multiplied by, for a gradient in the file's units a voxel.
  [[nodiscard]] double gradient_factor(double magnitude) const;

  [[nodiscard]] double first_value() const { return points_.front()[0]; }
  [[nodiscard]] double last_value() const { return points_.back()[0]; }
  /// The magnitude from which the factor is constant; 0 if it always is.
  [[nodiscard]] double last_gradient() const;
  [[nodiscard]] double peak_opacity() const { return peak_opacity_; }

 private:
  params::Points points_;
  params::Points gradient_;
  double peak_opacity_ = 0;
};

}  // namespace cubesim
