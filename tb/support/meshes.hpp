// Meshes and whole voxelizations for tests.
#pragma once

#include <optional>
#include <string>

#include "study/voxelize_run.hpp"
#include "support/isolated.hpp"
#include "support/random.hpp"

namespace cubesim::tb {

Mesh mesh_of(std::initializer_list<Triangle> triangles);
/// Twelve triangles.
void add_box(Mesh& mesh, glm::dvec3 low, glm::dvec3 high);

/// Within a cube of this side: plain, obtuse, a needle, a line, a point, or on the grid.
Triangle awkward_triangle(Random& random, double side);
Mesh awkward_mesh(Random& random, int triangles, double side);

/// An empty scan whose voxel centres are the whole numbers.
DensityVolume unit_grid(glm::ivec3 size);

/// In this process, on the functional engine.
study::Voxelization voxelize(const Mesh& mesh, const std::string& assignments,
                             std::optional<DensityVolume> scan = {});

/// In a child. The voxels are under "volume".
Record simulate(const Mesh& mesh, const std::string& assignments, const std::string& rtl = "");

Numbers voxels_of(const study::Voxelization& result);

}  // namespace cubesim::tb
