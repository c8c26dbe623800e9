#include "scene/scene.hpp"

#include <cmath>
#include <vector>

#include "base/error.hpp"

namespace cubesim {
namespace {

TransferSettings resolved(TransferSettings transfer, const Volume& volume) {
  transfer.resolve(volume);
  return transfer;
}

/// The code that a voxel of this value has, so that a threshold at a voxel's value keeps it.
int nearest_code(const ValueRange& range, double value) {
  return static_cast<int>(std::round(std::clamp(range.voxel_of(value), -1.0, kMaxVoxel + 1.0)));
}

Span threshold_codes(const SceneSettings& settings, std::optional<double> iso_value,
                     const ValueRange& range) {
  Span codes{0, kMaxVoxel + 1};
  for (const std::optional<double>& least : {settings.threshold_min, iso_value}) {
    if (least) codes.begin = std::max(codes.begin, nearest_code(range, *least));
  }
  if (settings.threshold_max) {
    codes.end = std::min(codes.end, nearest_code(range, *settings.threshold_max) + 1);
  }
  return codes;
}

}  // namespace

double brightest_line(const Volume& volume) {
  const glm::ivec3 size = volume.size;
  std::vector<std::uint32_t> pillars(static_cast<std::size_t>(size.x) * size.y);
  glm::dvec3 most(0);
  for (int z = 0; z < size.z; ++z) {
    std::vector<std::uint32_t> columns(size.x);
    for (int y = 0; y < size.y; ++y) {
      const Voxel* voxels = &volume.voxels[volume.index(0, y, z)];
      std::uint32_t* pillar = &pillars[volume.index(0, y, 0)];
      std::uint32_t row = 0;
      for (int x = 0; x < size.x; ++x) {
        row += voxels[x];
        columns[x] += voxels[x];
        pillar[x] += voxels[x];
      }
      most.x = std::max<double>(most.x, row);
    }
    most.y = std::max<double>(most.y, std::ranges::max(columns));
  }
  most.z = std::ranges::max(pillars);
  most *= volume.spacing / volume.finest_spacing();
  return std::max({most.x, most.y, most.z, 1.0}) / kMaxVoxel;
}

void SceneSettings::bind(params::Table& table) {
  view.bind(table);
  params::Names projections;
  for (const ProjectionRule& rule : kProjections) projections.emplace_back(rule.name);
  table.add("render.projection", projection, projections,
            "How the samples of a ray become a pixel.");
  transfer.bind(table);
  table.add("iso.value", iso_value, {}, "file's units",
            "Makes all at or above it opaque, and the rest empty. Auto: no iso-surface.");
  table.add("threshold.min", threshold_min, {}, "file's units",
            "Samples below it are empty. Auto: no limit.");
  table.add("threshold.max", threshold_max, {}, "file's units",
            "Samples above it are empty. Auto: no limit.");
  table.add(
      "xray.white", xray_white, {1e-6, 1e12}, "voxels",
      "This depth of the greatest value is white. Auto: the brightest row, column or pillar.");
  section.bind(table);
  cuts.bind(table);
  light.bind(table);
}

void SceneSettings::validate() const {
  section.validate();
  cuts.validate();
  if (threshold_min && threshold_max && *threshold_min > *threshold_max) {
    throw InputError("threshold.min: {} is above threshold.max, {}", *threshold_min,
                     *threshold_max);
  }
}

Scene::Scene(const Volume& shown, const SceneSettings& settings)
    : volume(shown),
      camera(settings.view, volume),
      lighting(settings.light, camera),
      transfer(resolved(settings.transfer, volume)),
      projection(settings.projection),
      section(settings.section.box(volume)),
      cuts(make_cuts(settings.cuts, volume, camera)),
      threshold(threshold_codes(settings, settings.iso_value, volume.range)),
      threshold_without_iso(threshold_codes(settings, std::nullopt, volume.range)),
      iso_value(settings.iso_value) {
  if (projection == Projection::kXray && volume.has_voxels()) {
    xray_white = (settings.xray_white ? *settings.xray_white : brightest_line(volume)) * kMaxVoxel;
  }
}

Material Scene::classify(double value, double gradient_magnitude) const {
  Material material = transfer.at(value);
  material.opacity *= transfer.gradient_factor(gradient_magnitude);
  if (iso_value) {
    material.opacity = 1;
  } else if (!blends(projection)) {
    // For the first and last opaque sample, opaque means half the function's peak or more.
    const bool opaque = material.opacity > 0 && material.opacity >= transfer.peak_opacity() / 2;
    material.opacity = opaque ? 1 : 0;
  }
  return material;
}

}  // namespace cubesim
