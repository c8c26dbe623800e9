// A reader for each format. Each throws InputError with the cause, and the line where there is one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "io/meshes/mesh_builder.hpp"

namespace cubesim::io {

struct MeshFile {
  std::string bytes;
  std::filesystem::path folder;  ///< Where the files are that it refers to.
};

MeshBuilder read_obj(MeshFile file);
MeshBuilder read_stl(MeshFile file);
MeshBuilder read_off(MeshFile file);
MeshBuilder read_ply(MeshFile file);
MeshBuilder read_gltf(MeshFile file);

// What the `start` of a file of `size` bytes declares, so that too large a one is refused unread.
MeshSize declared_in_stl(const std::string& start, std::uint64_t size);
MeshSize declared_in_off(const std::string& start, std::uint64_t size);
MeshSize declared_in_ply(const std::string& start, std::uint64_t size);

}  // namespace cubesim::io
