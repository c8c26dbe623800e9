#include "scene/builtin_volumes.hpp"

#include <fmt/format.h>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include <cmath>
#include <map>
#include <numbers>
#include <span>
#include <vector>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

namespace cubesim {
namespace {

Voxel to_voxel(double density) {
  // Adding 2^52 rounds to the nearest, as lrint() does, without a call into libm for each voxel.
  constexpr double kWhole = 0x1p52;
  return static_cast<Voxel>(std::clamp(density, 0.0, 1.0) * kMaxVoxel + kWhole - kWhole);
}

/// Placed and sized in shares of the volume's side, from its middle.
struct Ellipsoid {
  glm::dvec3 centre;
  glm::dvec3 radii;
  double density;
};

/// Paints over what is there, through an edge two voxels wide.
void paint(Volume& volume, const Ellipsoid& shape, int z) {
  const double side = volume.size.x;
  const glm::dvec3 centre = shape.centre * side + (side - 1) / 2;
  const glm::dvec3 radii = shape.radii * side;
  const double edge = 1 / std::min({radii.x, radii.y, radii.z});
  const auto square = [](double value) { return value * value; };
  for (int y = 0; y < volume.size.y; ++y) {
    const double off_row = square((y - centre.y) / radii.y) + square((z - centre.z) / radii.z);
    if (off_row >= square(1 + edge)) continue;
    const double reach = std::sqrt(square(1 + edge) - off_row) * radii.x;
    const double core =
        std::sqrt(std::max(square(std::max(1 - edge, 0.0)) - off_row, 0.0)) * radii.x;
    const Span columns =
        intersect({static_cast<int>(centre.x - reach), static_cast<int>(centre.x + reach) + 1},
                  {0, volume.size.x});
    Voxel* row = &volume.voxels[volume.index(0, y, z)];
    const Voxel solid = to_voxel(shape.density);
    for (int x = columns.begin; x < columns.end; ++x) {
      if (std::abs(x - centre.x) < core) {
        row[x] = solid;
        continue;
      }
      const double radius = std::sqrt(square((x - centre.x) / radii.x) + off_row);
      const double cover = std::clamp(0.5 + (1 - radius) / edge / 2, 0.0, 1.0);
      row[x] = to_voxel(std::lerp(row[x] / double{kMaxVoxel}, shape.density, cover));
    }
  }
}

void paint_all(Volume& volume, const std::vector<Ellipsoid>& parts, int threads) {
  parallel_for(threads, volume.size.z, [&](int z) {
    for (const Ellipsoid& part : parts) paint(volume, part, z);
  });
}

void sphere(Volume& volume, int threads) {
  paint_all(volume, {{glm::dvec3(0), glm::dvec3(kSphereRadius), 1}}, threads);
}

// No mirror or turn maps it onto itself, so a flipped axis shows in any picture.
void phantom(Volume& volume, int threads) {
  const std::vector<Ellipsoid> parts = {
      {{-0.02, 0.01, 0.0}, {0.36, 0.30, 0.33}, 0.35},
      {{0.30, -0.20, 0.10}, {0.16, 0.12, 0.10}, 0.65},
      {{-0.22, 0.27, -0.18}, {0.10, 0.18, 0.12}, 0.8},
      {{-0.12, -0.15, 0.31}, {0.12, 0.10, 0.15}, 1.0},
      {{0.08, 0.06, -0.08}, {0.14, 0.08, 0.11}, 0.9},
      {{0.14, -0.10, -0.30}, {0.12, 0.12, 0.12}, 0.0},
      {{-0.36, -0.33, -0.30}, {0.07, 0.07, 0.07}, 0.55},
  };
  paint_all(volume, parts, threads);
}

// Marschner and Lobb's test signal on [-1, 1]³, with their frequency 6 and alpha 0.25.
void marschner_lobb(Volume& volume, int threads) {
  constexpr double kPi = std::numbers::pi;
  constexpr double kAlpha = 0.25;
  const int side = volume.size.x;
  const auto position = [side](int index) { return (2.0 * index + 1) / side - 1; };
  std::vector<double> ripples;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const double radius = glm::length(glm::dvec2(position(x), position(y)));
      ripples.push_back(kAlpha * (1 + std::cos(2 * kPi * 6 * std::cos(kPi * radius / 2))));
    }
  }
  parallel_for(threads, side, [&](int z) {
    const double height = 1 - std::sin(kPi * position(z) / 2);
    std::ranges::transform(ripples, &volume.voxels[volume.index(0, 0, z)], [&](double ripple) {
      return to_voxel((height + ripple) / (2 * (1 + kAlpha)));
    });
  });
}

const auto& painters() {
  static const std::map<std::string, void (*)(Volume&, int)> all = {
      {"sphere", sphere}, {"phantom", phantom}, {"marschner-lobb", marschner_lobb}};
  return all;
}

}  // namespace

int builtin_volume_side(const std::string& name) {
  const std::vector<std::string> parts = split(name, ":");
  const auto side = parts.size() == 3 ? parse_number<std::int64_t>(parts[2]) : std::nullopt;
  if (!side || !painters().contains(parts[1])) {
    std::vector<std::string> forms;
    forms.reserve(painters().size());
    for (const auto& [kind, painter] : painters()) forms.push_back("builtin:" + kind + ":N");
    throw InputError("not a built-in volume; they are {}, with N voxels a side",
                     fmt::join(forms, ", "));
  }
  check_volume_size({*side, *side, *side});
  return static_cast<int>(*side);
}

Volume make_builtin_volume(const std::string& name, int threads) {
  Volume volume(glm::ivec3(builtin_volume_side(name)), glm::dvec3(1), {0, 255});
  painters().at(split(name, ":")[1])(volume, threads);
  return volume;
}

}  // namespace cubesim
