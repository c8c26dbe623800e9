#include "cube3/abc_shader.hpp"

#include <fmt/format.h>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <catch2/catch.hpp>
#include <cmath>

#include "cube3/datapath/shade.hpp"
#include "cube3/normal_error.hpp"
#include "cube3/probes.hpp"
#include "cube3/sample_stream.hpp"
#include "cube3/traffic.hpp"
#include "scene/builtin_volumes.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

constexpr int kSide = 6;

/// Feeds the shader a volume seen along z, where each sample is a voxel. Notes the four channels
/// of the sample at 3, 3, 3.
Record run_abc_shader(const PassFixture& view, int pipelines, double stalls = 0) {
  const Pass& pass = view.pass;
  const std::vector<PartialRay> parts = all_partial_rays(pass, pipelines);
  Rows rows(static_cast<int>(parts.size()), pipelines);
  std::vector<Samples> items;
  for (const PartialRay& at : parts) {
    std::uint16_t* density = rows[static_cast<int>(items.size())];
    for (int lane = 0; lane < at.slices.size(); ++lane) {
      density[lane] = discrete_voxel(pass, at.ray, at.scanline, at.slices.begin + lane);
    }
    items.push_back({at, at.lanes(pass.live(at.ray, at.scanline)), density});
  }
  return run_bench<Samples, Leaves>(
      bench_settings(pipelines, stalls),
      [&](sim::Clock& clock) {
        return std::make_unique<AbcShader>("abc_shader", clock, pipelines);
      },
      [&](AbcShader& shader) { shader.start(pass); }, items,
      pass.pixels() * divide_up(kSide, pipelines),
      [](const Leaves& leaves, Numbers& values) {
        if (leaves.at.ray != 4 || leaves.at.scanline != 4 || !leaves.at.slices.contains(3)) return;
        for (const std::uint16_t* channel : leaves.rgba) {
          values.push_back(lane_of(channel, leaves.live, 3 - leaves.at.slices.begin) / 65535.0);
        }
      });
}

Volume ramp(glm::dvec3 slope) {
  return volume_of(glm::ivec3(kSide),
                   [&](glm::dvec3 at) { return 32000 + glm::dot(slope, at - 3.0); });
}

TEST_CASE("abc_shader: a ray comes out when its last neighbour has gone in") {
  const PassFixture view(ramp({1, 1, 1}), "");
  const Record result = run_abc_shader(view, kSide);
  const int first = kShaderScanlineLag * view.pass.rays() + kShaderRayLag;
  CHECK(result.numbers.at("received").front() == first + kTwoChannels + kShaderLatency);
  CHECK(result.numbers.at("received").back() ==
        result.numbers.at("sent").back() + kTwoChannels + kShaderLatency);
}

TEST_CASE("abc_shader: colour and opacity follow the table and the light, at any steepness") {
  Random random(GENERATE(range(0, 40)));
  const int most = random.pick({300, 1000, 3500});
  const auto component = [&] { return random.pick({-1, 1}) * random.between(most / 3, most); };
  const glm::dvec3 slope{component(), component(), component()};
  const PassFixture view(ramp(slope),
                         fmt::format("render.gradient={} light.shininess=6 light.specular=0.3 "
                                     "transfer.function=[[0,0,0.2,0.8,0],[64000,1,0.2,0,1]] "
                                     "transfer.gradient=[[0,0.5],[6000,1]]",
                                     random.pick({6, 10, 12, 26})));
  const Lighting& light = view.scene.lighting;
  const glm::dvec3 normal = glm::normalize(slope);
  const double alpha = 0.5 * (0.5 + 0.5 * glm::length(slope) / 6000);
  const glm::dvec3 colour =
      alpha *
      (glm::dvec3(0.5, 0.2, 0.4) *
           (light.ambient + light.diffuse * std::abs(glm::dot(normal, light.towards_light))) +
       0.3 * std::pow(glm::dot(normal, light.halfway), 6));
  const Record result = run_abc_shader(view, random.between(1, kSide), 0.3);
  CHECK_THAT(result.numbers.at("values"),
             Catch::Matchers::Approx(Numbers{colour.x, colour.y, colour.z, alpha}).margin(0.012));
  CHECK(result["units.abc_shader.stalls.output"] > 0);
}

TEST_CASE("abc_shader: a threshold keeps its own value and not the next") {
  const auto alpha = [](const std::string& threshold) {
    return run_abc_shader(PassFixture(ramp({100, 0, 0}), "render.projection=max " + threshold),
                          kSide)
        .numbers.at("values")
        .back();
  };
  CHECK(alpha("threshold.min=32000 threshold.max=32000") == 1);
  CHECK(alpha("threshold.min=32001") == 0);
  CHECK(alpha("threshold.max=31999") == 0);
}

double normal_error(const Volume& volume, const std::string& how) {
  const study::Settings settings = settings_with(how);
  return measure_normal_error(Scene(volume, settings.scene), settings.cube3).mean_degrees;
}

double error_on_sphere(const std::string& how) {
  return normal_error(make_builtin_volume("builtin:sphere:96"), how);
}

TEST_CASE("gradient: the 12-neighbourhood normal is within about 3 degrees at every angle") {
  const int azimuth = GENERATE(range(0, 91, 5));
  CAPTURE(azimuth);
  CHECK(error_on_sphere(fmt::format("view.azimuth={}", azimuth)) < 3);
  CHECK(error_on_sphere(fmt::format("view.azimuth={} view.elevation=35", azimuth)) < 3.5);
  // In perspective the discrete rays pass voxels by, which costs more on an edge this sharp.
  CHECK(error_on_sphere(fmt::format("view.azimuth={} view.fov=30", azimuth)) < 5);
  CHECK(error_on_sphere(
            fmt::format("view.azimuth={} view.fov=30 render.interpolation=exact", azimuth)) < 4);
}

TEST_CASE("gradient: the four kinds err as their formulas do in floating point") {
  // Mean errors of the same formulas in floating point, on a sphere of radius 38, with the
  // samples as near the middle between slices as the offset rule allows.
  const auto [azimuth, six, twenty_six, ten, twelve] =
      GENERATE(table<int, double, double, double, double>({{0, 1.7, 1.1, 1.7, 1.7},
                                                           {15, 9.4, 9.0, 2.3, 2.4},
                                                           {30, 17.6, 17.1, 2.5, 2.3},
                                                           {45, 24.1, 23.7, 3.2, 2.8}}));
  for (const auto& [kind, error] : {std::pair{6, six}, {26, twenty_six}, {10, ten}, {12, twelve}}) {
    CAPTURE(azimuth, kind);
    CHECK(error_on_sphere(fmt::format("render.offset=0.49 view.azimuth={} render.gradient={}",
                                      azimuth, kind)) == Approx(error).margin(0.5));
  }
}

TEST_CASE("gradient: voxel spacing does not tilt the normal") {
  const glm::dvec3 spacing(1, 1.5, 2);
  const auto ball = [&](glm::dvec3 at) {
    const double radius = glm::length((at - glm::dvec3(47.5, 31.5, 23.5)) * spacing);
    return kMaxVoxel * std::clamp(0.5 + (38 - radius) / 8, 0.0, 1.0);
  };
  const std::string view = GENERATE("view.azimuth=20 view.elevation=15",
                                    "view.azimuth=120 view.elevation=-30", "view.elevation=70");
  const Volume volume = volume_of({96, 64, 48}, ball, spacing);
  CHECK(normal_error(volume, view) < 2);
  // The 10-neighbourhood's differences are square to each other only when the ray leans one way.
  CHECK(normal_error(volume, "view.azimuth=20 render.gradient=10") < 2);
}

}  // namespace
}  // namespace cubesim::cube3
