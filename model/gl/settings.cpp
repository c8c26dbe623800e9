#include "gl/settings.hpp"

#include "base/error.hpp"

namespace cubesim::gl {
namespace {

constexpr std::size_t kWidestKernel = 15;
constexpr std::size_t kMostIsoValues = 16;

void check_kernel_row(const params::List& row) {
  if (row.size() % 2 == 0 || row.size() > kWidestKernel) {
    throw InputError("it has {} weights, and needs an odd number up to {}", row.size(),
                     kWidestKernel);
  }
  for (const double weight : row) {
    if (std::abs(weight) > 1e6) throw InputError("a weight of {} is beyond a million", weight);
  }
}

void check_filter(const ClipSettings& clip, const CutSettings& cuts) {
  if (clip.filter != FaceFilter::kNone && !cuts.any()) {
    throw InputError(
        "clip.filter: there is no plane to filter; set cut.planes, cut.hither or cut.yon");
  }
  if (clip.filter != FaceFilter::kKernel) {
    if (!clip.kernel.empty())
      throw InputError("clip.kernel: it is used only with clip.filter=kernel");
    return;
  }
  if (clip.kernel.size() % 2 == 0 || clip.kernel.size() > kWidestKernel) {
    throw InputError("clip.kernel: it has {} rows, and needs an odd number up to {}",
                     clip.kernel.size(), kWidestKernel);
  }
  for (const params::List& row : clip.kernel) {
    if (row.size() != clip.kernel.front().size())
      throw InputError("clip.kernel: its rows differ in length");
  }
}

}  // namespace

void Settings::bind(params::Table& table) {
  table.add("gl.sampling_rate", sampling_rate, {0.05, 64}, "a voxel",
            "Samples along a ray, for slices-3d and sweep-planes.");
  table.add("gl.proxy", proxy, {"mc-slicing", "convex-hull", "tetrahedra", "rectangles"},
            "How a slice's polygon is found.");
  table.add("gl.count_conflicts", count_conflicts,
            "Sends texel fetches through banked memory, which is slow. Compare always does.");
  table.add("sweep_planes.normals", normals, {"volume", "buffer", "texture"},
            "From the host's voxels, the planes read back, or a texture of gradients.");
  table.add("sweep_planes.iso_values", iso_values, "file's units",
            "Iso-surfaces besides iso.value.");
  table.add("sweep_planes.iso_opacity", iso_opacity, {0, 1}, "",
            "Of each of them but the highest, which is opaque.");
  table.add("sweep_planes.mix", mix,
            "Draws slices of the transfer function before the iso-surface, in a second pass.");
  table.add("clip.filter", clip.filter,
            {"none", "plain", "sobel", "median", "laplacian", "marr-hildreth", "blur", "kernel"},
            "Shows the data on each cut plane, in grey, through this filter.");
  table.add("clip.kernel", clip.kernel, check_kernel_row, "[[weight, ...], ...]",
            "The rows of a filter of your own, from the top.");
  table.add("clip.shape", clip.shape, {"none", "box", "sphere"},
            "A solid to clip by, through the stencil buffer. --clip gives a mesh.");
  table.add("clip.keep", clip.keep, {"inside", "outside"}, "Which side of it is shown.");
  table.add("clip.placement", clip.placement, {"world", "fit"},
            "A mesh is in the scan's coordinates, or is scaled as a sphere is.");
  table.add("clip.centre", clip.centre, {-10, 10}, "of the volume", "The middle of the solid.");
  table.add("clip.size", clip.size, {1e-4, 10}, "of the volume",
            "The box, or the box that a sphere just fits into.");
  device.bind(table);
}

void Settings::validate(const SceneSettings& scene) const {
  int planes = (scene.cuts.hither ? 1 : 0) + (scene.cuts.yon ? 1 : 0);
  for (const params::List& plane : scene.cuts.planes) planes += plane.size() > 4 ? 2 : 1;
  if (planes > kMaxClipPlanes) {
    throw InputError("cut.planes: {} planes are too many: OpenGL has {}, and a slab takes two",
                     planes, kMaxClipPlanes);
  }
  check_filter(clip, scene.cuts);
  if (iso_values.size() > kMostIsoValues) {
    throw InputError("sweep_planes.iso_values: {} are more than {}", iso_values.size(),
                     kMostIsoValues);
  }
  if (mix && !scene.iso_value && iso_values.empty()) {
    throw InputError("sweep_planes.mix: there is no surface to mix with; set iso.value");
  }
}

}  // namespace cubesim::gl
