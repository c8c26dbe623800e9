#include "cube3/host/pass.hpp"
#include "base/memory_limit.hpp"

namespace cubesim::cube3 {
namespace {

/// An oblique view of a long, thin volume has far more rays than the volume has voxels.
BasePlaneView affordable(const BasePlaneView& view) {
  const glm::ivec3 size = view.frame.size;
  const double rays = view.u.rays_meeting(size.x, size.z).size();
  const double scanlines = view.v.rays_meeting(size.y, size.z).size();
  constexpr double kBytesAPixel = 8;
  constexpr double kBytesASampleOfAPlane = 20;
  require_memory(rays * (scanlines * kBytesAPixel + size.z * kBytesASampleOfAPlane),
                 "the base plane and the buffers for this volume and view");
  return view;
}

RayTemplate make_template(const Scene& scene, const BasePlaneView& view, int side) {
  const int axis = view.frame.axes[side];
  // Blending with the emptiness outside would put a dark skin on every minimum.
  const bool interior_only = leaf_of(scene.projection) == Leaf::kInvertedDensity;
  return {side == 0 ? view.u : view.v,
          {view.frame.size[side], view.frame.size.z, view.offset,
           side == 0 ? kShaderRayLag : kShaderScanlineLag, scene.volume.has_voxels()},
          {scene.section.low[axis], scene.section.high[axis], interior_only}};
}

Span slices_in_section(const Box& section, const BasePlaneView& view) {
  const int axis = view.frame.axes.z;
  Span slices;
  for (int slice = 0; slice < view.frame.size.z; ++slice) {
    const double at = view.frame.coordinate(slice + view.depth());
    if (section.low[axis] <= at && at < section.high[axis]) {
      slices = hull(slices, {slice, slice + 1});
    }
  }
  return slices;
}

}  // namespace

Pass::Pass(const Scene& shown, const BasePlaneView& plan, const Settings& settings)
    : scene(shown),
      view(has_voxels() ? affordable(plan) : plan),
      interpolation(settings.interpolation),
      x(make_template(scene, view, 0)),
      y(make_template(scene, view, 1)),
      shear(x, columns(), slices()),
      shading(scene, view, x, y, settings.gradient),
      visible_slices(slices_in_section(scene.section, view)) {}

BasePlane Pass::base_plane() const {
  // Each level of the cone halves its sum.
  const auto integral = [this](glm::dvec2 ray) {
    return (1 << cone_levels(slices())) * shading.step_length({x.slope(ray.x), y.slope(ray.y)});
  };
  const glm::ivec2 size = has_voxels() ? glm::ivec2(rays(), scanlines()) : glm::ivec2(0);
  return BasePlane({view.frame, view.depth(), {x.origin(), y.origin()}, size, integral});
}

}  // namespace cubesim::cube3
