#include "study/world_frame.hpp"

#include <fmt/format.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>
#include <optional>

#include "scene/space.hpp"

namespace cubesim::study {
namespace {

// Headers round their directions to a few digits, which makes a shear of far less.
constexpr double kLeastShearDegrees = 0.1;

/// The first axis as it is, and each other without its parts along those before.
glm::dmat3 square_axes(glm::dmat3 axes) {
  for (int axis = 1; axis < 3; ++axis) {
    for (int before = 0; before < axis; ++before) {
      const glm::dvec3 along = glm::normalize(axes[before]);
      axes[axis] -= along * glm::dot(axes[axis], along);
    }
  }
  return axes;
}

double shear_degrees(const Placement& placement) {
  const glm::dmat3 square = square_axes(placement.axes);
  double most = 0;
  for (const int axis : {1, 2}) {
    most = std::max(most, std::atan2(glm::distance(placement.axes[axis], square[axis]),
                                     glm::length(square[axis])));
  }
  return glm::degrees(most);
}

/// Image right, image down and the view, in left-posterior-superior coordinates.
glm::dmat3 upright_view(ViewFrom from) {
  const auto looking = [](glm::dvec3 forward, glm::dvec3 down) {
    return glm::dmat3(glm::cross(down, forward), down, forward);
  };
  const glm::dvec3 left(1, 0, 0);
  const glm::dvec3 back(0, 1, 0);
  const glm::dvec3 feet(0, 0, -1);
  switch (from) {
    case ViewFrom::kFront:
      return looking(back, feet);
    case ViewFrom::kBack:
      return looking(-back, feet);
    case ViewFrom::kLeft:
      return looking(-left, feet);
    case ViewFrom::kRight:
      return looking(left, feet);
    case ViewFrom::kTop:
      return looking(feet, back);
    default:
      return looking(-feet, back);
  }
}

/// Each slice stays in its plane, and is interpolated linearly onto a grid that holds them all.
class SquareSource final : public VolumeSource {
 public:
  explicit SquareSource(std::unique_ptr<VolumeSource> sheared)
      : sheared_(std::move(sheared)), placement_(sheared_->placement()) {
    const Volume& first = sheared_->load(0);
    const glm::dmat3 old_axes = placement_.axes;
    placement_.axes = square_axes(old_axes);
    const glm::dmat3 to_new = glm::inverse(placement_.axes) * old_axes;
    const glm::dvec3 last(first.size - 1);
    const glm::dvec3 extent =
        glm::dmat3(glm::abs(to_new[0]), glm::abs(to_new[1]), glm::abs(to_new[2])) * last;
    const glm::dvec3 sides = glm::ceil(extent - 1e-6) + 1.0;
    check_volume_size({std::llround(sides.x), std::llround(sides.y), std::llround(sides.z)});
    to_old_ = glm::inverse(to_new);
    first_ = last / 2.0 - to_old_ * ((sides - 1.0) / 2.0);
    placement_.origin += old_axes * first_;
    const glm::dvec3 spacing = placement_.spacing();
    volume_ = first.has_voxels() ? Volume(glm::ivec3(sides), spacing, first.range)
                                 : Volume::outline(glm::ivec3(sides), spacing);
  }

  [[nodiscard]] int steps() const override { return sheared_->steps(); }
  [[nodiscard]] Placement placement() const override { return placement_; }
  [[nodiscard]] glm::ivec3 size() const { return volume_.size; }

  const Volume& load(int step) override {
    if (!volume_.has_voxels() || std::exchange(loaded_, step) == step) return volume_;
    const Volume& old = sheared_->load(step);
    Voxel* voxel = volume_.voxels.data();
    for (int z = 0; z < volume_.size.z; ++z) {
      for (int y = 0; y < volume_.size.y; ++y) {
        for (int x = 0; x < volume_.size.x; ++x)
          *voxel++ = sample(old, glm::dvec2(first_ + to_old_ * glm::dvec3(x, y, z)), z);
      }
    }
    return volume_;
  }

 private:
  static Voxel sample(const Volume& volume, glm::dvec2 at, int z) {
    const glm::ivec2 corner(glm::floor(at));
    const glm::dvec2 along = at - glm::dvec2(corner);
    const auto row = [&](int y) {
      return std::lerp(volume.at(corner.x, y, z), volume.at(corner.x + 1, y, z), along.x);
    };
    return static_cast<Voxel>(std::lround(std::lerp(row(corner.y), row(corner.y + 1), along.y)));
  }

  std::unique_ptr<VolumeSource> sheared_;
  Placement placement_;
  glm::dmat3 to_old_{1};
  glm::dvec3 first_{0};  ///< Voxel 0, in the sheared grid's indices.
  Volume volume_ = Volume::outline(glm::ivec3(1));
  int loaded_ = -1;
};

}  // namespace

void aim_camera(const Placement& placement, const std::string& name, ViewSettings& view,
                const RunContext& context) {
  const bool mirrored_space = is_left_handed(placement.space);
  const std::string remedy = view.in_world() ? "render the volume to see it undistorted"
                                             : "set view.frame=world to draw it as it is";
  if (const double shear = shear_degrees(placement); shear >= kLeastShearDegrees) {
    context.warn(
        fmt::format("{}: its grid is sheared by {:.3g} degrees, so the picture is distorted; {}",
                    name, shear, remedy));
  }
  if (!view.in_world()) {
    if ((glm::determinant(placement.axes) < 0) != mirrored_space) {
      context.warn(fmt::format("{}: its axes are left-handed, so the picture is a mirror image; {}",
                               name, remedy));
    }
    return;
  }
  glm::dvec3 signs(mirrored_space ? -1 : 1, 1, 1);
  glm::dmat3 camera(1);
  if (view.from != ViewFrom::kNone) {
    const std::optional<glm::dvec3> known = signs_to_lps(placement.space);
    if (!known) {
      context.warn(fmt::format(
          "view.from: {} names no patient's space, so x is taken to point left, y back and z up",
          name));
    }
    signs = known.value_or(signs);
    camera = upright_view(view.from);
  }
  glm::dmat3 axes = square_axes(placement.axes);
  for (int axis = 0; axis < 3; ++axis) axes[axis] = glm::normalize(axes[axis]) * signs;
  view.basis = glm::transpose(axes) * camera;
}

std::unique_ptr<VolumeSource> squared(std::unique_ptr<VolumeSource> source, const std::string& name,
                                      const ViewSettings& view, const RunContext& context) {
  const double shear = shear_degrees(source->placement());
  if (!view.in_world() || shear < kLeastShearDegrees) return source;
  auto square = std::make_unique<SquareSource>(std::move(source));
  context.warn(fmt::format(
      "{}: its grid is sheared by {:.3g} degrees, so the machine gets it resampled to {} x {} x {}",
      name, shear, square->size().x, square->size().y, square->size().z));
  return square;
}

void move_into_space(Mesh& mesh, const std::string& name, const Placement& scan,
                     const RunContext& context) {
  const std::optional<glm::dvec3> own = signs_to_lps(mesh.space);
  const std::optional<glm::dvec3> wanted = signs_to_lps(scan.space);
  if (own && !wanted) {
    context.warn(
        fmt::format("{}: it is in {} space, and the scan names no patient's space, so its "
                    "coordinates are taken "
                    "as the scan's",
                    name, mesh.space));
  }
  if (!own || !wanted) return;
  const glm::dvec3 signs = *own * *wanted;
  for (glm::dvec3& vertex : mesh.vertices) vertex *= signs;
  if (signs.x * signs.y * signs.z > 0) return;
  for (auto& corners : mesh.triangles) std::swap(corners[1], corners[2]);
}

}  // namespace cubesim::study
