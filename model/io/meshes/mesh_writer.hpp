// PLY and OBJ, in double precision.
#pragma once

#include <filesystem>

#include "base/pending_file.hpp"
#include "scene/mesh.hpp"

namespace cubesim::io {

bool can_write_mesh(const std::filesystem::path& name);
/// In the format of the file's extension.
void write_mesh(PendingFile& file, const Mesh& mesh);

}  // namespace cubesim::io
