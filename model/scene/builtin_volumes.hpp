// Volumes that need no file. Their values run from 0 to 255, with 16-bit precision.
#pragma once

#include <string>

#include "scene/volume.hpp"

namespace cubesim {

/// Of builtin:sphere:N, as a share of N. Its edge is a ramp two voxels wide around that radius.
inline constexpr double kSphereRadius = 0.4;

inline bool is_builtin(const std::string& name) {
  return name.starts_with("builtin:");
}

/// `name` is builtin:sphere:N, builtin:phantom:N or builtin:marschner-lobb:N.
Volume make_builtin_volume(const std::string& name, int threads = 1);
/// Its N. Throws InputError as make_builtin_volume() does.
int builtin_volume_side(const std::string& name);

}  // namespace cubesim
