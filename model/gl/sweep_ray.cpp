#include "gl/sweep_ray.hpp"

#include <glm/matrix.hpp>

namespace cubesim::gl {
namespace {

constexpr double kOpaqueEnough = 1.0 / 1024;

bool in_threshold(Span codes, float sample) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative.
  return sample >= 0 && codes.contains(static_cast<int>(sample * kMaxVoxel + 0.5F));
}

}  // namespace

SweepRay::SweepRay(const Canvas& canvas, const SweepBuffers& buffers, glm::ivec2 pixel,
                   double limit, HostWork& work)
    : canvas_(canvas),
      scene_(canvas.scene),
      buffers_(buffers),
      plane_(buffers.plane(pixel.y)),
      pixel_(pixel),
      work_(work) {
  if (!plane_.rect.x.contains(pixel.x)) return;
  rows_ = intersect(plane_.rect.y,
                    {0, static_cast<int>(std::ranges::lower_bound(buffers.depths, limit) -
                                         buffers.depths.begin())});
  column_ = &plane_.values[plane_.index(plane_.channels() - 1, pixel.x, plane_.rect.y.begin)];
  stride_ = plane_.rect.x.size();
}

glm::dvec3 SweepRay::point(int x, int y, double depth) const {
  const Ray ray = scene_.camera.ray(x, y);
  return ray.origin +
         ray.direction *
             (scene_.camera.perspective ? 1 + depth / canvas_.view.eye_distance : depth);
}

// Between the central differences at the eight nearest voxels.
glm::dvec3 SweepRay::from_volume(double depth) {
  const Volume& volume = scene_.volume;
  const glm::dvec3 at = point(pixel_.x, pixel_.y, depth) / volume.spacing;
  const glm::ivec3 low(glm::floor(at));
  const glm::dvec3 along = at - glm::dvec3(low);
  glm::dvec3 sum(0);
  for (int corner = 0; corner < 8; ++corner) {
    const glm::ivec3 far(corner & 1, corner >> 1 & 1, corner >> 2);
    const glm::dvec3 weights = glm::mix(1.0 - along, along, glm::dvec3(far));
    const int x = low.x + far.x;
    const int y = low.y + far.y;
    const int z = low.z + far.z;
    sum += weights.x * weights.y * weights.z *
           glm::dvec3(volume.at(x + 1, y, z) - volume.at(x - 1, y, z),
                      volume.at(x, y + 1, z) - volume.at(x, y - 1, z),
                      volume.at(x, y, z + 1) - volume.at(x, y, z - 1));
  }
  work_.voxel_reads += 8 * 6;
  return sum / 2.0 * volume.finest_spacing() / volume.spacing;
}

// From the neighbours in this plane and in those above and below.
glm::dvec3 SweepRay::from_buffers(int row) {
  const int last_row = static_cast<int>(buffers_.depths.size()) - 1;
  const auto value = [&](glm::ivec3 at) {
    const Pixels& plane = buffers_.plane(at.y);
    const bool held = plane.rect.x.contains(at.x) && plane.rect.y.contains(at.z);
    return held ? std::max(plane.at(0, at.x, at.z), 0.0F) * double{kMaxVoxel} : 0;
  };
  const auto place = [&](glm::ivec3 at) {
    const int held = std::clamp(at.z, 0, last_row);
    return point(at.x, at.y, buffers_.depths[held] + (at.z - held) * buffers_.steps[held]);
  };
  glm::dmat3 spans;
  glm::dvec3 differences;
  for (int axis = 0; axis < 3; ++axis) {
    glm::ivec3 plus(pixel_, row);
    glm::ivec3 minus = plus;
    // At the image's sides the buffer has no neighbour, though the volume may go on.
    plus[axis] += axis == 0 && plus.x + 1 == scene_.camera.image_size && plus.x > 0 ? 0 : 1;
    minus[axis] -= axis == 0 && minus.x == 0 ? 0 : 1;
    spans[axis] = (place(plus) - place(minus)) / scene_.volume.finest_spacing();
    differences[axis] = value(plus) - value(minus);
  }
  work_.samples += 6;
  return differences * glm::inverse(spans);
}

glm::dvec3 SweepRay::from_texture(int row) const {
  const glm::dvec3 stored(plane_.at(0, pixel_.x, row), plane_.at(1, pixel_.x, row),
                          plane_.at(2, pixel_.x, row));
  return (stored - 0.5) * double{kMaxVoxel} * scene_.volume.finest_spacing() /
         scene_.volume.spacing;
}

glm::dvec3 SweepRay::gradient(int row, double back) {
  const int before = back > 0 ? row - 1 : row;
  glm::dvec3 found;
  if (canvas_.settings.normals == Normals::kVolume) {
    found = from_volume(glm::mix(buffers_.depths[row], buffers_.depths[before], back));
  } else {
    const auto at = [&](int which) {
      return canvas_.settings.normals == Normals::kBuffer ? from_buffers(which)
                                                          : from_texture(which);
    };
    found = back > 0 ? glm::mix(at(row), at(before), back) : at(row);
  }
  const glm::dvec3 size = glm::abs(found);
  return std::max({size.x, size.y, size.z}) < kFlatGradient ? glm::dvec3(0) : found;
}

RayResult SweepRay::maximum() {
  float most = 0;
  for (int row = rows_.begin; row < rows_.end; ++row) {
    if (sample(row) > most && in_threshold(scene_.threshold, sample(row))) most = sample(row);
  }
  work_.samples += rows_.size();
  return {glm::dvec3(most)};
}

RayResult SweepRay::composite() {
  const ValueRange& range = scene_.volume.range;
  const bool by_gradient = scene_.transfer.last_gradient() > 0;
  const bool needs_gradient =
      by_gradient || scene_.lighting.diffuse > 0 || scene_.lighting.specular > 0;
  const double first_value = scene_.transfer.first_value();
  const double clear_below = scene_.transfer.at(first_value - 1).opacity == 0
                                 ? range.voxel_of(first_value) / kMaxVoxel
                                 : 0;
  const double length = glm::distance(point(pixel_.x, pixel_.y, 0),
                                      point(pixel_.x, pixel_.y, canvas_.view.voxel_depth)) /
                        canvas_.view.voxel_depth / scene_.volume.finest_spacing();
  RayResult result;
  int row = rows_.begin;
  for (; row < rows_.end && result.transparency > kOpaqueEnough; ++row) {
    if (sample(row) < clear_below || !in_threshold(scene_.threshold, sample(row))) continue;
    Material material = scene_.transfer.at(range.value_of(double{sample(row)} * kMaxVoxel));
    if (material.opacity == 0) continue;
    const glm::dvec3 normal = needs_gradient ? gradient(row, 0) : glm::dvec3(0);
    if (by_gradient)
      material.opacity *= scene_.transfer.gradient_factor(glm::length(normal) * range.per_voxel());
    const double through = std::pow(1 - material.opacity, buffers_.steps[row] * length);
    result.colour +=
        scene_.lighting.shade(material.colour, normal) * (result.transparency * (1 - through));
    result.transparency *= through;
  }
  work_.samples += row - rows_.begin;
  return result;
}

RayResult SweepRay::iso_surfaces(const std::vector<double>& values) {
  const auto level = [&](int surface) {
    return scene_.volume.range.voxel_of(values[surface]) / kMaxVoxel;
  };
  const auto kept = [&](int row) {
    return row >= rows_.begin && in_threshold(scene_.threshold_without_iso, sample(row))
               ? sample(row)
               : SweepBuffers::kOutside;
  };
  const auto count = static_cast<int>(values.size());
  RayResult result;
  int inside = 0;  // Surfaces whose value the latest sample reaches.
  double above = level(0);
  double below = -std::numeric_limits<double>::infinity();
  int row = rows_.begin;
  for (; row < rows_.end && inside < count; ++row) {
    const float now = kept(row);
    if (now < 0) {
      inside = 0;
      above = level(0);
      below = -std::numeric_limits<double>::infinity();
      continue;
    }
    while (inside < count && (now >= above || now < below)) {
      const float before = kept(row - 1);
      const int surface = now >= above ? inside++ : --inside;
      above = inside < count ? level(inside) : 0;
      below = inside > 0 ? level(inside - 1) : -std::numeric_limits<double>::infinity();
      const double back = before < 0 ? 0 : (now - level(surface)) / (now - before);
      const double opacity = inside == count ? 1 : canvas_.settings.iso_opacity;
      // Where a cut or a threshold opens the solid, it shows the data there.
      const double value = before < 0 && inside == count
                               ? scene_.volume.range.value_of(double{now} * kMaxVoxel)
                               : values[surface];
      result.colour +=
          scene_.lighting.shade(scene_.transfer.at(value).colour, gradient(row, back)) *
          (result.transparency * opacity);
      result.transparency *= 1 - opacity;
      if (inside == count) result.depth = buffers_.depths[row] - back * buffers_.steps[row];
    }
  }
  work_.samples += row - rows_.begin;
  return result;
}

}  // namespace cubesim::gl
