#include <catch2/catch.hpp>
#include <cmath>

#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

std::string faces(const Volume& volume, const std::string& view) {
  const Scene scene(volume, settings_with(view).scene);
  std::string names;
  for (const BasePlaneView& plan : plan_view(scene, {})) names += plan.frame.face.name();
  return names;
}

TEST_CASE("host: the base plane is the face most square to the rays, in voxels") {
  const Volume cube(glm::ivec3(32));
  CHECK(faces(cube, "view.azimuth=44") == "+z");
  CHECK(faces(cube, "view.azimuth=46") == "+x");
  CHECK(faces(cube, "view.azimuth=-100") == "-x");
  CHECK(faces(cube, "view.azimuth=180") == "-z");
  CHECK(faces(cube, "view.elevation=-50") == "-y");
  CHECK(faces(Volume(glm::ivec3(32), {1, 1, 2}), "view.azimuth=30") == "+x");
}

TEST_CASE("host: perspective takes one, two or three base planes") {
  const Volume cube(glm::ivec3(32));
  CHECK(faces(cube, "view.fov=30") == "+z");
  CHECK(faces(cube, "view.fov=30 view.azimuth=45") == "+z+x");
  CHECK(faces(cube, "view.fov=30 view.azimuth=225 view.elevation=35") == "-z+y-x");
}

TEST_CASE("host: the template is the floor of k times the slope") {
  const PassFixture view(Volume(glm::ivec3(40)), "view.azimuth=-30");
  const RayTemplate& x = view.pass.x;
  for (int slice = 0; slice < 40; ++slice) {
    CHECK(x.voxel(7, slice) - x.voxel(7, 0) == std::floor(-slice / std::sqrt(3.0)));
  }
}

TEST_CASE("host: the offset rule halves a depth until it is admissible") {
  constexpr int kUnit = 1 << kWeightBits;
  CHECK(admissible_offset(0.25, 0.75) == kUnit / 4);
  CHECK(admissible_offset(0.25, 0.76) == kUnit / 8);
  CHECK(admissible_offset(0.75, 0) == 3 * kUnit / 8);
  CHECK(admissible_offset(0.4, 1) == 0);
  CHECK(PassFixture(Volume(glm::ivec3(20)), "view.azimuth=45").pass.view.offset == 0);
  CHECK(PassFixture(Volume(glm::ivec3(20)), "").pass.view.offset == 0);
  CHECK(PassFixture(Volume(glm::ivec3(20)), "view.azimuth=20").pass.view.offset > 0);
}

}  // namespace
}  // namespace cubesim::cube3
