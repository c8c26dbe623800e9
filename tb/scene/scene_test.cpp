#include <glm/geometric.hpp>

#include <catch2/catch.hpp>
#include <numbers>

#include "scene/density_volume.hpp"
#include "scene/histogram.hpp"
#include "support/scenes.hpp"

namespace cubesim::tb {
namespace {

bool near(glm::dvec3 a, glm::dvec3 b) {
  return glm::distance(a, b) < 1e-9;
}

TEST_CASE("densities: a full block stays full when it shrinks") {
  DensityVolume full(glm::ivec3(2), Placement::upright(glm::dvec3(0), glm::dvec3(1)));
  std::ranges::fill(full.voxels.span(), kMaxDensity);
  CHECK(full.to_volume(1).at(1, 1, 1) == kMaxVoxel);
  CHECK(full.to_volume(2).at(0, 0, 0) == kMaxVoxel);
}

TEST_CASE("camera: axes, span and eye are as documented") {
  const Volume volume({3, 2, 4}, {1, 2, 3});  // A box of 3 × 4 × 12, whose diagonal is 13.
  const auto camera = [&](const char* view) {
    return Camera(settings_with(view).scene.view, volume);
  };

  const Camera front = camera("image.size=13 view.zoom=2");
  CHECK(near(front.ray(6, 6).origin, {1, 1, 4.5}));
  CHECK(near(front.ray(8, 7).origin, {2, 1.5, 4.5}));
  CHECK(near(front.ray(0, 0).direction, {0, 0, 1}));

  const Camera turned = camera("view.azimuth=90 view.elevation=30");
  CHECK(near(turned.forward, {std::numbers::sqrt3 / 2, 0.5, 0}));
  CHECK(near(turned.right, {0, 0, -1}));
  CHECK(near(turned.down, {-0.5, std::numbers::sqrt3 / 2, 0}));

  CHECK(near(camera("view.fov=90").eye, {1, 1, 4.5 - 6.5}));
  CHECK(near(camera("view.roll=90").down, {-1, 0, 0}));  // +x goes from the right to the top.
}

TEST_CASE("transfer function: linear between points, constant beyond, and steps at a repeat") {
  const TransferFunction function(
      settings_with("transfer.function=[[10,0,0,0,0.2],[20,1,0.5,0,0.4],[20,0,0,1,1]] "
                    "transfer.gradient=[[2,0],[4,1]]")
          .scene.transfer);
  CHECK(function.at(-5).opacity == 0.2);
  CHECK(near(function.at(15).colour, {0.5, 0.25, 0}));
  CHECK(function.at(19.999).opacity == Approx(0.4).margin(1e-4));
  CHECK(function.at(20).opacity == 1);
  CHECK(function.gradient_factor(3.5) == 0.75);
}

TEST_CASE("landmarks: air, tissue and bone are found in spite of padding and outliers") {
  const bool padded = GENERATE(false, true);
  Random random(1);
  Volume volume = volume_of(glm::ivec3(40), [&](glm::dvec3 at) {
    const double radius = glm::distance(at, glm::dvec3(20));
    if (padded && radius > 25) return 0.0;
    return (radius < 8 ? 18000 : radius < 16 ? 13000 : 10000) + random.real(-200, 200);
  });
  volume.voxels[777] = kMaxVoxel;
  volume.voxels[778] = 0;
  const Landmarks at = find_landmarks(volume);
  CHECK(at.object == Approx(11500).margin(1300));
  CHECK(at.dense == Approx(15500).margin(2300));
  CHECK(at.top < 18300);
}

TEST_CASE("landmarks: the body is found above padding that blends into the air, and above a fill") {
  const auto [padding, air, rim] = GENERATE(table<double, double, double>(
      {{-3024, -1000, 2}, {-2048, -1000, 3}, {-2000, 0, 2}, {-32768, -1000, 2}, {-9999, 0, 1e-9}}));
  Random random(1);
  const ValueRange range{padding, air + 2200};
  Volume volume = volume_of({48, 48, 12}, [&, padding = padding, air = air,
                                           rim = rim](glm::dvec3 at) {
    const double radius = glm::distance(glm::dvec2(at), glm::dvec2(23.5));
    const double inside = air + (radius < 4 ? 2000 : radius < 15 ? 1000 : 0) + random.real(0, 30);
    return range.voxel_of(std::lerp(inside, padding, std::clamp((radius - 22) / rim, 0.0, 1.0)));
  });
  volume.range = range;
  const Landmarks at = find_landmarks(volume);
  CHECK(at.background == Approx(air).margin(60));
  CHECK(at.object == Approx(air + 500).margin(450));
}

TEST_CASE("named transfer functions: points rise and stay finite for any volume") {
  const std::string name = GENERATE("auto", "dense", "translucent", "grey", "ct-bone", "ct-skin");
  for (const Volume& volume :
       {noise(glm::ivec3(6), 1), Volume(glm::ivec3(2)),
        volume_of(glm::ivec3(3), [](glm::dvec3) { return kMaxVoxel; }),
        volume_of(glm::ivec3(3), [](glm::dvec3 at) { return at.x > 1 ? kMaxVoxel : 0; })}) {
    study::Settings settings = settings_with("transfer.gradient=edges transfer.function=" + name);
    settings.scene.transfer.resolve(volume);
    const params::Table table = settings.table();
    for (const char* key : {"transfer.function", "transfer.gradient"}) {
      CHECK_NOTHROW(table.set(key, table.find(key).get()));
    }
  }
}

TEST_CASE("section: a slice is whole voxels, within the volume and the box") {
  const Volume volume({10, 20, 30});
  const auto box = [&](const char* section) {
    return settings_with(section).scene.section.box(volume);
  };
  CHECK(near(box("section.min=0.5,0,0.1").low, {4.5, -0.5, 2.5}));
  CHECK(near(box("slice.axis=y slice.position=0.26").low, {-0.5, 4.5, -0.5}));
  CHECK(near(box("slice.axis=y slice.position=0.26").high, {9.5, 5.5, 29.5}));
  CHECK(near(box("slice.axis=z slice.position=1 slice.thickness=3").low, {-0.5, -0.5, 26.5}));
  CHECK_THROWS_WITH(settings_with("section.min=0,0.6,0 section.max=1,0.5,1").scene.validate(),
                    Catch::Contains("section.min"));
}

}  // namespace
}  // namespace cubesim::tb
