// Times OpenVDB's narrow-band unsigned distance on the voxelizer's own grid and band.
// Usage: openvdb_peer MESH SIZE THREADS. Prints the seconds and the voxels in the band.
#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <openvdb/openvdb.h>
#include <openvdb/tools/MeshToVolume.h>

#include <chrono>
#include <string>
#include <vector>

#include "cube4/host/grid.hpp"
#include "cube4/settings.hpp"
#include "io/meshes/mesh_reader.hpp"

namespace {

void measure(const std::vector<std::string>& words) {
  const tbb::global_control threads(tbb::global_control::max_allowed_parallelism,
                                    std::stoul(words.at(3)));
  const cubesim::Mesh mesh = cubesim::io::read_mesh(words.at(1));
  const double band = cubesim::cube4::Settings{}.reach();
  const cubesim::Placement grid =
      cubesim::cube4::grid_around(mesh.bounds(), std::stoi(words.at(2)), band).placement;
  std::vector<openvdb::Vec3s> points;
  for (const glm::dvec3& vertex : mesh.vertices) {
    const glm::vec3 at((vertex - grid.origin) / grid.finest_spacing());
    points.emplace_back(at.x, at.y, at.z);
  }
  std::vector<openvdb::Vec3I> triangles;
  triangles.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles) triangles.emplace_back(a, b, c);
  openvdb::initialize();

  const auto start = std::chrono::steady_clock::now();
  const auto distances = openvdb::tools::meshToUnsignedDistanceField<openvdb::FloatGrid>(
      *openvdb::math::Transform::createLinearTransform(1.0), points, triangles, {},
      static_cast<float>(band));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  fmt::print("{} {}\n", elapsed.count(), distances->activeVoxelCount());
}

}  // namespace

// SystemC's library refers to it.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
  return 0;
}

int main(int argc, char* argv[]) {
  try {
    measure({argv, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
