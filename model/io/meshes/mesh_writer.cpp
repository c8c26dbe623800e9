#include "io/meshes/mesh_writer.hpp"

#include <fmt/format.h>

#include <iterator>

#include "base/text.hpp"

namespace cubesim::io {

bool can_write_mesh(const std::filesystem::path& name) {
  const std::string extension = lower_case(name.extension().string());
  return extension == ".ply" || extension == ".obj";
}

void write_mesh(PendingFile& file, const Mesh& mesh) {
  constexpr std::size_t kChunk = std::size_t{1} << 20;
  const bool ply = lower_case(file.destination().extension().string()) == ".ply";
  std::string text;
  if (ply) {
    text = fmt::format(
        "ply\nformat ascii 1.0\nelement vertex {}\nproperty double x\nproperty double y\n"
        "property double z\nelement face {}\nproperty list uchar uint vertex_indices\nend_header\n",
        mesh.vertices.size(), mesh.triangles.size());
  }
  const auto line = [&](const char* start, auto a, auto b, auto c) {
    fmt::format_to(std::back_inserter(text), "{}{} {} {}\n", start, a, b, c);
    if (text.size() < kChunk) return;
    file.write(text);
    text.clear();
  };
  for (const glm::dvec3& at : mesh.vertices) line(ply ? "" : "v ", at.x, at.y, at.z);
  const unsigned first = ply ? 0 : 1;
  for (const auto& [a, b, c] : mesh.triangles)
    line(ply ? "3 " : "f ", a + first, b + first, c + first);
  file.write(text);
}

}  // namespace cubesim::io
