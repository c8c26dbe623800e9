// The coordinate systems that files name. A patient's are told apart by where their axes point:
// left or right, posterior or anterior, and superior.
#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>

namespace cubesim {

/// The signs that turn a space's coordinates into left-posterior-superior ones, and back. Empty if
/// it is no patient's space. `space` is NRRD's name, or three letters such as RAS.
std::optional<glm::dvec3> signs_to_lps(const std::string& space);

/// Whether its own x, y and z are a mirror image of the world's.
bool is_left_handed(const std::string& space);

}  // namespace cubesim
