// Cube-4's pictures against the ray caster's, and both against exact geometry.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"
#include "support/pictures.hpp"
#include "support/series.hpp"

namespace cubesim::tb {
namespace {

TEST_CASE("cube4 picture: agrees with the ray caster from all sides") {
  const int azimuth = GENERATE(30, 120, 225, 305);
  const int elevation = GENERATE(-25, 50);
  check_agreement(phantom(),
                  fmt::format("arch=cube4 view.azimuth={} view.elevation={}", azimuth, elevation));
}

TEST_CASE("cube4 picture: agrees with it on uneven voxels, and in each projection") {
  const Volume volume = soft_phantom({96, 64, 80}, {1, 1.5, 1.2});
  const std::string view = "arch=cube4 view.azimuth=-60 view.elevation=20 ";
  check_agreement(volume, view + GENERATE("", "render.projection=max", "render.projection=xray",
                                          "transfer.gradient=edges transfer.function=grey",
                                          "section.max=1,1,0.6"));
}

TEST_CASE("cube4 picture: agrees with it under cut planes") {
  const std::string view = "arch=cube4 view.azimuth=35 view.elevation=25 ";
  const std::string cuts =
      GENERATE("cut.planes=0.3,-0.2,1,5", "cut.planes=1,1,1,0,20", "cut.hither=-8 cut.yon=12",
               "cut.planes=0.5,0.1,1,0,12 render.projection=max",
               "cut.planes=1,0.4,0,9 render.projection=xray",
               "cut.planes=[[1,0,0,30],[-1,0,0,38],[0,1,0,14],[0,-1,0,38],[0,0,1,15],[0,0,-1,30],["
               "1,1,1,30]]");
  check_agreement(phantom(), view + cuts);
  const std::string how = "image.size=96 view.zoom=1.3 " + view;
  CHECK(mean_difference(
            render(phantom(), how + cuts),
            render(phantom(), how + cuts + " cut.planes=[] cut.hither=auto cut.yon=auto")) >
        2 * kAgrees);
}

/// The red of the middle row of a picture with a pixel to a voxel of a 40³ volume.
std::vector<double> middle_row(const Image& image) {
  std::vector<double> row(image.size);
  for (int x = 0; x < image.size; ++x) row[x] = image.rgb[3 * (image.size / 2 * image.size + x)];
  return row;
}

std::string each_renderer() {
  return GENERATE("arch=cube4 ", "arch=raycast ") +
         fmt::format("image.size=40 view.zoom={} light.enabled=false ", std::sqrt(3));
}

TEST_CASE("cuts: an x-ray of a full volume measures what the planes leave") {
  const Volume full = volume_of(glm::ivec3(40), [](glm::dvec3) { return kMaxVoxel; });
  const std::string how = each_renderer() + "render.projection=xray ";
  const auto depth = [&](const std::string& cuts, int x) {
    return middle_row(render(full, how + cuts))[x] / 255 * 40;
  };
  CHECK(depth("cut.hither=-5 cut.yon=12", 20) == Approx(17).margin(0.15));
  CHECK(depth("cut.hither=-5 view.azimuth=180", 20) == Approx(25).margin(0.15));
  CHECK(depth("cut.planes=0,0,-2,8", 20) == Approx(24).margin(0.15));
  CHECK(depth("cut.planes=1,0,1,0,10", 24) == Approx(10 * std::sqrt(2)).margin(0.15));
  CHECK(depth("cut.planes=0,0,1,1e300", 20) == depth("", 20));
  CHECK(depth("cut.planes=0,0,1,-1e300", 20) == 0);
  // Seen along a plane, the ramp itself: half at the plane, and cut.width wide.
  for (const int x : {14, 17, 19, 20, 23, 25}) {
    CHECK(depth("cut.planes=1,0,0,0 cut.width=8", x) ==
          Approx(depth("", x) * std::clamp(0.5 + (x - 19.5) / 8, 0.0, 1.0)).margin(0.15));
  }
}

TEST_CASE("mesh: has its own colour and opacity, hides what is behind it, and is cut on request") {
  const std::vector<Volume> wall =
      one_step(volume_of(glm::ivec3(40), [](glm::dvec3 at) { return at.z > 32 ? kMaxVoxel : 0; }));
  const Mesh sheet = mesh_of({{glm::dvec3(-20, -50, 15.3), {20, -50, 15.3}, {20, 200, 15.3}}});
  const std::string how = each_renderer() +
                          "engine=functional mesh.colour=0,0,1 "
                          "transfer.function=[[30000,1,0,0,0],[40000,1,0,0,1]] ";
  const auto pixel = [&](const std::string& more, int x) {
    const Image image = picture_of(render_series(wall, how + more, sheet));
    const std::uint8_t* rgb = &image.rgb[3 * (20 * 40 + x)];
    return std::array<int, 3>{rgb[0], rgb[1], rgb[2]};
  };
  using Rgb = std::array<int, 3>;
  CHECK(pixel("", 10) == Rgb{0, 0, 255});
  CHECK(pixel("", 30) == Rgb{255, 0, 0});
  CHECK(pixel("mesh.offset=15,0,0", 30) == Rgb{0, 0, 255});
  CHECK(pixel("view.azimuth=180", 30) == Rgb{255, 0, 0});
  CHECK(pixel("mesh.opacity=0.4", 10)[2] == Approx(0.4 * 255).margin(4));
  CHECK(pixel("mesh.opacity=0.4", 10)[0] == Approx(0.6 * 255).margin(4));
  CHECK(pixel("cut.hither=5", 10) == Rgb{0, 0, 255});
  CHECK(pixel("cut.hither=5 mesh.cut=true", 10) == Rgb{255, 0, 0});
  CHECK(pixel("light.enabled=true mesh.ambient=0.5 mesh.diffuse=0 mesh.specular=0", 10)[2] ==
        Approx(128).margin(1));
  // In frame 1 of 2 it has gone half its way, and has left nothing behind.
  const Record moving =
      render_series(wall, how + "series.frames=2 motion.translation=-24,0,0", sheet);
  CHECK(middle_row(picture_of(moving, "image-0000.png"))[14] == 0);
  CHECK(middle_row(picture_of(moving, "image-0001.png"))[14] == 255);
  CHECK(middle_row(picture_of(moving, "image-0001.png"))[4] == 0);
}

TEST_CASE("cube4 picture: agrees with the ray caster on a mesh in a cut scan") {
  const std::vector<Volume> scan = one_step(soft_phantom(glm::ivec3(96), glm::dvec3(1)));
  const std::string how =
      std::string(GENERATE("", "mesh.opacity=0.4 ")) +
      "engine=functional image.size=96 view.zoom=1.3 view.azimuth=30 view.elevation=20 "
      "cut.hither=0 voxelizer.placement=fit mesh.scale=0.4 ";
  const Mesh mesh = make_builtin_mesh("builtin:sphere-4");
  const Image picture = picture_of(render_series(scan, how + "arch=cube4", mesh));
  CHECK(mean_difference(picture, picture_of(render_series(scan, how + "arch=raycast", mesh))) <
        kAgrees);
  CHECK(mean_difference(picture, picture_of(render_series(scan, how + "arch=raycast"))) > kAgrees);
}

}  // namespace
}  // namespace cubesim::tb
