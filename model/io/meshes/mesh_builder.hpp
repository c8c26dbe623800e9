// What every mesh reader fills. It holds the limits, checks the coordinates and triangulates.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/run_context.hpp"
#include "scene/mesh.hpp"

namespace cubesim::io {

inline constexpr std::uint64_t kMaxTriangles = 50'000'000;
inline constexpr std::uint64_t kMaxMeshBytes = std::uint64_t{4} << 30;

/// What a file's header says that it holds.
struct MeshSize {
  std::uint64_t vertices = 0;
  std::uint64_t faces = 0;
};

/// Throws InputError past the limit.
void check_face_count(std::uint64_t faces);
/// Also throws if the mesh, and that many more bytes, would not fit in memory.
void require_room(MeshSize size, std::uint64_t other_bytes = 0);
/// An index of a file that counts its `vertices` from 0. Throws InputError if it is none.
std::uint32_t vertex_index(double index, std::uint64_t vertices);

/// Faces may come before their vertices. The reader sees to it that every index has one in the end.
class MeshBuilder {
 public:
  /// For a size that the file's data bears out.
  void reserve(MeshSize size);
  void add_vertex(glm::dvec3 point);
  /// One corner is a point, and two are a line.
  void add_face(std::span<const std::uint32_t> corners);
  void add_polyline(std::span<const std::uint32_t> corners);
  /// Looks for SPACE=LPS or SPACE=RAS, as 3D Slicer writes them.
  void find_space(std::string_view comments);
  /// The same warning is given once.
  void warn(std::string warning);

  [[nodiscard]] std::size_t vertices() const { return mesh_.vertices.size(); }
  [[nodiscard]] bool has_faces() const { return !mesh_.triangles.empty(); }

  /// With no faces, the vertices are points. Those that no face uses are dropped.
  Mesh finish(const RunContext& context) &&;

  std::uint32_t first_index = 0;  ///< What the file calls its first vertex, for messages.

 private:
  /// A run of triangles, which is a fan from its first corner until finish().
  struct Polygon {
    std::uint32_t first;
    std::uint32_t triangles;
  };

  void add_points();
  void drop_unused_vertices();
  void triangulate_polygons();

  Mesh mesh_;
  std::vector<Polygon> polygons_;
  std::vector<std::string> warnings_;
};

}  // namespace cubesim::io
