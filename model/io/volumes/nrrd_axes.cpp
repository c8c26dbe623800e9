#include "io/volumes/nrrd_axes.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/volumes/stated_grid.hpp"

namespace cubesim::io {
namespace {

std::string nrrd_text(const char* text) {
  return text == nullptr ? "" : text;
}

/// By its kind, its label, or the key that 3D Slicer gives a sequence.
bool is_nrrd_time(const Nrrd& nrrd, unsigned index) {
  const std::string label = lower_case(nrrd_text(nrrd.axis[index].label));
  const std::unique_ptr<char, decltype(&std::free)> sequence(
      nrrdKeyValueGet(&nrrd, fmt::format("axis {} index type", index).c_str()), std::free);
  return nrrd.dim > 3 &&
         (nrrd.axis[index].kind == nrrdKindTime || label == "time" || label == "t" || sequence);
}

/// Unless the header says otherwise, three axes are space and a fourth is time.
std::vector<StoredAxis> nrrd_roles(const Nrrd& nrrd) {
  std::vector<StoredAxis> axes;
  int spatial = 0;
  bool has_time = false;
  for (unsigned index = 0; index < nrrd.dim; ++index) {
    const NrrdAxisInfo& axis = nrrd.axis[index];
    const auto size = static_cast<std::int64_t>(std::min<std::size_t>(axis.size, INT64_MAX));
    const bool unnamed = axis.kind == nrrdKindUnknown;
    const bool no_direction =
        nrrd.spaceDim > 0 && std::isnan(axis.spaceDirection[0]) && std::isnan(axis.spacing);
    // Unlabelled, a short first axis of four is far more often colour than space.
    const bool short_first = index == 0 && nrrd.dim == 4 && size <= 4;
    const bool domain = unnamed ? (nrrd.dim <= 3 || !no_direction) && !short_first
                                : nrrdKindIsDomain(axis.kind) != 0;
    const bool fourth = spatial == 3 && (domain || unnamed || axis.kind == nrrdKindList);
    StoredAxis::Role role = StoredAxis::kComponent;
    if (!has_time && (fourth || is_nrrd_time(nrrd, index))) {
      role = StoredAxis::kTime;
      has_time = true;
    } else if (spatial < 3 && domain) {
      role = static_cast<StoredAxis::Role>(spatial++);
    }
    axes.push_back({role, size});
  }
  return axes;
}

/// From `spacings`, `axis mins` and `axis maxs`.
void read_nrrd_extent(const NrrdAxisInfo& axis, double& spacing, double& origin) {
  bool cells = axis.center == nrrdCenterCell;
  spacing = axis.spacing;
  if (std::isnan(spacing) && axis.size > 1) {
    cells = axis.center != nrrdCenterNode;
    spacing = (axis.max - axis.min) / static_cast<double>(cells ? axis.size : axis.size - 1);
  }
  if (std::isnan(spacing)) spacing = 0;
  if (!std::isnan(axis.min)) origin = axis.min + (cells ? spacing / 2 : 0);
}

/// The first three coordinates. Those that the space lacks are 0.
glm::dvec3 nrrd_vector(const Nrrd& nrrd, const double* coordinates) {
  glm::dvec3 vector(0);
  if (!std::isnan(*coordinates)) std::copy_n(coordinates, std::min(nrrd.spaceDim, 3U), &vector.x);
  return vector;
}

}  // namespace

std::vector<StoredAxis> read_nrrd_axes(const Nrrd& nrrd, VolumeFile& file) {
  std::vector<StoredAxis> axes = nrrd_roles(nrrd);
  const glm::dvec3 to_space_unit = unit_factors(
      {nrrd_text(nrrd.spaceUnits[0]), nrrd_text(nrrd.spaceUnits[1]), nrrd_text(nrrd.spaceUnits[2])},
      file.warnings);
  StatedGrid grid;
  if (nrrd.space != nrrdSpaceUnknown)
    grid.space = replace_all(airEnumStr(nrrdSpace, nrrd.space), "-time", "");
  std::array<std::string, 3> units;
  glm::dmat3 directions(0);
  for (unsigned index = 0; index < nrrd.dim; ++index) {
    const auto [role, size] = axes[index];
    if (role == StoredAxis::kTime) file.frames = size;
    if (role >= StoredAxis::kTime) continue;
    file.size[role] = size;
    units[role] = nrrd_text(nrrd.axis[index].units);
    read_nrrd_extent(nrrd.axis[index], grid.spacing[role], grid.origin[role]);
    directions[role] = nrrd_vector(nrrd, nrrd.axis[index].spaceDirection) * to_space_unit;
  }
  const glm::dvec3 to_first_unit = unit_factors(units, file.warnings);
  grid.spacing *= to_first_unit;
  grid.origin = grid.origin * to_first_unit + nrrd_vector(nrrd, nrrd.spaceOrigin) * to_space_unit;
  Placement& placement = grid.apply(file);
  for (int axis = 0; axis < 3; ++axis) {
    if (directions[axis] == glm::dvec3(0)) continue;
    placement.axes[axis] = directions[axis];
    file.set_spacing(axis, glm::length(directions[axis]));
  }
  if (file.size[2] == 1 && directions[2] == glm::dvec3(0)) {
    placement.axes[2] =
        glm::normalize(glm::cross(placement.axes[0], placement.axes[1])) * file.spacing.z;
  }
  return axes;
}

}  // namespace cubesim::io
