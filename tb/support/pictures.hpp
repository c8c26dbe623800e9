// Holds an architecture's pictures to the ray caster's, on a volume with no symmetry.
#pragma once

#include "support/scenes.hpp"

namespace cubesim::tb {

/// In levels of 255, over the lit pixels. Most of it is at silhouettes, where a Cube machine has
/// one ray a voxel.
inline constexpr double kAgrees = 6;

/// The phantom with soft edges, so that two samplings can be expected to agree.
Volume soft_phantom(glm::ivec3 size, glm::dvec3 spacing);
/// That, at 96 voxels a side.
const Volume& phantom();

/// Also checks that the picture upside down would not pass.
void check_agreement(const Volume& volume, const std::string& view, double limit = kAgrees);

}  // namespace cubesim::tb
