// JSON, for programs that read our results.
#pragma once

#include <string>

#include "base/statistics.hpp"
#include "io/volumes/volume_reader.hpp"
#include "scene/mesh.hpp"

namespace cubesim::io {

/// Each dot in a name becomes a level of nesting.
std::string to_json(const Statistics& stats);
std::string to_json(const VolumeInfo& info);
std::string to_json(const Mesh& mesh);

}  // namespace cubesim::io
