#include <catch2/catch.hpp>

#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"

namespace cubesim::tb {
namespace {

TEST_CASE("voxelize: every level is in the anatomical space that the mesh names") {
  const auto [given, written] = GENERATE(table<std::string, std::string>(
      {{"LPS", "left-posterior-superior"}, {"RAS", "right-anterior-superior"}, {"", ""}}));
  Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  mesh.space = given;
  const study::Voxelization result = voxelize(mesh, "voxelizer.size=24 voxelizer.levels=2");
  CHECK(result.levels.at(0).placement.space == written);
  CHECK(result.levels.at(1).placement.space == written);
}

}  // namespace
}  // namespace cubesim::tb
