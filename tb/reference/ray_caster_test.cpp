#include <catch2/catch.hpp>
#include <cmath>

#include "scene/builtin_volumes.hpp"
#include "study/render_run.hpp"
#include "support/scenes.hpp"

namespace cubesim::tb {
namespace {

// The ray caster is the yardstick for Cube-3, so these hold both to closed forms.
std::string architecture() {
  return GENERATE("arch=raycast ", "arch=cube3 ");
}

int middle_red(const Image& image) {
  return image.rgb[3 * static_cast<std::size_t>(image.size * image.size / 2)];
}

TEST_CASE("closed form: a uniform slab absorbs as Beer and Lambert say, at any angle") {
  const std::string arch = architecture();
  const double azimuth = GENERATE(0, 30, 44);
  const Volume slab = volume_of({80, 80, 20}, [](glm::dvec3) { return kMaxVoxel; }, {1, 1, 1.5});
  const Image image = render(
      slab,
      arch + "image.size=9 light.enabled=false transfer.function=[[0,1,1,1,0.03]] view.azimuth=" +
          std::to_string(azimuth));
  const double path = 30 / std::cos(azimuth * std::numbers::pi / 180);
  CHECK(middle_red(image) == Approx(255 * (1 - std::pow(0.97, path))).margin(3));
}

TEST_CASE("closed form: a sphere has its silhouette, in parallel and in perspective") {
  const std::string arch = architecture();
  const double fov = GENERATE(0, 50);
  const Image image = render(
      make_builtin_volume("builtin:sphere:64"),
      arch + "image.size=200 view.azimuth=35 view.elevation=-20 render.projection=max view.fov=" +
          std::to_string(fov));
  const double half_span = 32 * std::numbers::sqrt3;
  const double sine = 64 * kSphereRadius * std::tan(fov / 2 * std::numbers::pi / 180) / half_span;
  const double radius = 100 * 64 * kSphereRadius / half_span / std::sqrt(1 - sine * sine);
  const auto inside = std::ranges::count_if(image.rgb, [](int level) { return level > 127; }) / 3;
  CHECK(std::sqrt(static_cast<double>(inside) / std::numbers::pi) == Approx(radius).epsilon(0.01));
}

TEST_CASE("closed form: a surface that faces the camera is lit as Blinn and Phong say") {
  const std::string arch = architecture();
  const Image image =
      render(make_builtin_volume("builtin:sphere:64"),
             arch +
                 "image.size=65 iso.value=100 transfer.function=[[0,0.5,1,1,1]] light.azimuth=60 "
                 "light.elevation=0 "
                 "light.ambient=0.1 light.diffuse=0.6 light.specular=0.4 light.shininess=4");
  CHECK(middle_red(image) == Approx(255 * (0.5 * (0.1 + 0.6 * 0.5) + 0.4 * 0.75 * 0.75)).margin(2));
}

TEST_CASE("closed form: each projection of a known column") {
  const std::string arch = architecture();
  constexpr std::array kColumn = {0.4, 0.4, 0.8, 0.8, 0.2, 0.2, 0.6, 0.6};
  const Volume volume = volume_of(
      {5, 5, 8}, [&](glm::dvec3 at) { return kMaxVoxel * kColumn[static_cast<int>(at.z)]; });
  const auto shown = [&](const std::string& how) {
    return middle_red(render(volume, arch +
                                         "image.size=5 raycast.step=0.5 light.enabled=false "
                                         "transfer.function=[[0,0,0,0,1],[65535,1,1,1,1]] " +
                                         how)) /
           255.0;
  };
  CHECK(shown("render.projection=max") == Approx(0.8).margin(0.004));
  CHECK(shown("render.projection=min") == Approx(0.2).margin(0.004));
  // The column is the brightest line. Fine steps also see it fade, by 3%, at its two ends.
  CHECK(shown("raycast.step=0.05 render.projection=xray") == Approx(0.985).margin(0.02));
  CHECK(shown("raycast.step=0.05 render.projection=xray section.max=1,1,0.5") ==
        Approx(0.585).margin(0.02));
  // The ray caster loses a little where the column fades at its ends.
  CHECK(shown("render.projection=opacity transfer.function=[[0,0,0,0,0],[65535,0,0,0,0.1]]") ==
        Approx(1 - std::pow(0.96 * 0.92 * 0.98 * 0.94, 2)).margin(0.015));
  CHECK(shown("render.projection=first threshold.min=45000") == Approx(0.8).margin(0.004));
  CHECK(shown("render.projection=last threshold.min=39000") == Approx(0.6).margin(0.004));
  CHECK(shown("render.projection=max threshold.max=14000") == Approx(0.2).margin(0.004));
  CHECK(shown("render.projection=max slice.axis=z slice.position=0.95") ==
        Approx(0.6).margin(0.004));
}

TEST_CASE("ray caster: it takes gradients only to light or to classify by them") {
  const Volume full = volume_of(glm::ivec3(8), [](glm::dvec3) { return kMaxVoxel; });
  const auto gradients_a_sample = [&](const std::string& how) {
    study::Settings settings =
        settings_with("arch=raycast image.size=8 transfer.function=[[0,1,1,1,0.1]] " + how);
    const Statistics stats = study::render(full, settings, {}).stats;
    return stats.number("gradients") / stats.number("samples");
  };
  CHECK(gradients_a_sample("") == 1);
  CHECK(gradients_a_sample("light.enabled=false") == 0);
  CHECK(gradients_a_sample("light.enabled=false transfer.gradient=[[0,0],[900,1]]") == 1);
}

}  // namespace
}  // namespace cubesim::tb
