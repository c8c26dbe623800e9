#include "support/scenes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "params/toml.hpp"
#include "study/render_run.hpp"

namespace cubesim::tb {
namespace {

cube3::BasePlaneView central_view(const Scene& scene, const study::Settings& settings) {
  const cube3::Face face = cube3::Face::facing(scene.camera.forward / scene.volume.spacing);
  const std::vector<cube3::BasePlaneView> views = cube3::plan_view(scene, settings.cube3.offset);
  return *std::ranges::find(views, face, [](const auto& view) { return view.frame.face; });
}

}  // namespace

study::Settings settings_with(const std::string& assignments, const std::string& rtl) {
  study::Settings settings;
  settings.rtl_units = split(rtl, ",");
  settings.check = std::erase(settings.rtl_units, "check") > 0;
  std::erase(settings.rtl_units, "");
  const params::Table table = settings.table();
  for (const std::string& assignment : split(assignments, " ")) {
    if (!assignment.empty()) params::apply_assignment(table, assignment);
  }
  return settings;
}

Volume volume_of(glm::ivec3 size, const std::function<double(glm::dvec3)>& voxel,
                 glm::dvec3 spacing) {
  Volume volume(size, spacing);
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        volume.voxels[volume.index(x, y, z)] = static_cast<Voxel>(std::lround(voxel({x, y, z})));
      }
    }
  }
  return volume;
}

Volume noise(glm::ivec3 size, int seed, glm::dvec3 spacing) {
  Random random(seed);
  return volume_of(
      size, [&](glm::dvec3) { return random.between(0, kMaxVoxel); }, spacing);
}

std::string random_view(Random& random) {
  const auto angle = [&] {
    return random.chance(0.25) ? 45.0 * random.between(-4, 4) : random.real(-180, 180);
  };
  const double azimuth = angle();
  const double elevation = angle();
  return fmt::format("view.azimuth={} view.elevation={} view.fov={} ", azimuth, elevation,
                     random.chance(0.5) ? 0 : random.real(5, 80));
}

Volume random_volume(Random& random) {
  const auto side = [&] {
    return random.pick({random.between(1, 4), random.between(5, 20), random.between(21, 70)});
  };
  const auto spacing = [&] { return random.pick({1.0, random.real(0.4, 2.5)}); };
  return noise({side(), side(), side()}, 1, {spacing(), spacing(), spacing()});
}

std::string random_picture(Random& random) {
  std::string how = random_view(random) + "image.size=48 ";
  how += fmt::format("render.gradient={} ", random.pick({6, 10, 12, 26}));
  how += fmt::format("render.projection={} ", random.pick({"composite", "composite", "max", "min",
                                                           "first", "last", "xray", "opacity"}));
  for (const char* option : {"transfer.function=translucent ", "transfer.gradient=edges ",
                             "render.interpolation=exact ", "section.min=0.2,0,0.3 ",
                             "threshold.max=60000 ", "light.enabled=false ", "view.zoom=2.5 "}) {
    if (random.chance(0.25)) how += option;
  }
  return how;
}

Image render(const Volume& volume, const std::string& assignments) {
  study::Settings settings = settings_with("engine=functional " + assignments);
  return study::render(volume, settings, {}).image;
}

Record simulate(const Volume& volume, const std::string& assignments, const std::string& rtl) {
  return isolated([&](Record& record) {
    study::Settings settings = settings_with(assignments, rtl);
    const study::Rendering rendering = study::render(volume, settings, {});
    record.add(rendering.stats);
    record.numbers["image"].assign(rendering.image.rgb.begin(), rendering.image.rgb.end());
  });
}

double mean_difference(const Image& a, const Image& b) {
  double sum = 0;
  double lit = 0;
  for (std::size_t index = 0; index < a.rgb.size(); ++index) {
    sum += std::abs(a.rgb[index] - b.rgb[index]);
    lit += a.rgb[index] != 0 || b.rgb[index] != 0 ? 1 : 0;
  }
  return sum / lit;  // Not a number for two black pictures, which then pass no comparison.
}

PassFixture::PassFixture(Volume shown, const std::string& assignments)
    : volume(std::move(shown)),
      settings(settings_with(assignments)),
      scene(volume, settings.scene),
      pass(scene, central_view(scene, settings), settings.cube3) {}

}  // namespace cubesim::tb
