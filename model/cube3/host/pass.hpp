// Everything that the host gives the machine to project the volume onto one base plane.
#pragma once

#include "cube3/host/ray_template.hpp"
#include "cube3/host/shading_tables.hpp"
#include "cube3/host/shear_template.hpp"
#include "cube3/host/view_plan.hpp"
#include "cube3/settings.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

struct Pass {
  Pass(const Scene& shown, const BasePlaneView& plan, const Settings& settings);
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;

  /// Without voxels the units keep their timing, and their items have no lanes.
  [[nodiscard]] bool has_voxels() const { return scene.volume.has_voxels(); }
  [[nodiscard]] int columns() const { return view.frame.size.x; }
  [[nodiscard]] int slices() const { return view.frame.size.z; }
  [[nodiscard]] int rays() const { return x.rays(); }
  /// Scanline s lies between projection ray planes s and s + 1. Plane 0 is empty.
  [[nodiscard]] int scanlines() const { return y.rays(); }

  /// What the cone sends the host: a pixel for each ray but those added for the shader's lag.
  [[nodiscard]] std::int64_t pixels() const {
    return std::int64_t{rays() - kShaderRayLag} * (scanlines() - kShaderScanlineLag);
  }

  /// An empty one, which refers to this pass.
  [[nodiscard]] BasePlane base_plane() const;

  /// The slices in which a ray's sample can be other than 0.
  [[nodiscard]] Span live(int ray, int scanline) const {
    return intersect(x.live(ray), y.live(scanline));
  }
  /// The slices in which it counts: inside the volume and the section.
  [[nodiscard]] Span visible(int ray, int scanline) const {
    return intersect(visible_slices, intersect(x.visible(ray), y.visible(scanline)));
  }

  const Scene& scene;
  BasePlaneView view;
  Interpolation interpolation;
  RayTemplate x;
  RayTemplate y;
  ShearTemplate shear;
  ShadingTables shading;
  Span visible_slices;
};

}  // namespace cubesim::cube3
