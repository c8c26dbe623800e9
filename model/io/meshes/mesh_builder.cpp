#include "io/meshes/mesh_builder.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "io/meshes/triangulation.hpp"

namespace cubesim::io {
namespace {

constexpr std::uint64_t kMaxVertices = 3 * kMaxTriangles;

/// Asking the system takes longer than reading a small mesh.
void require_mesh_memory(std::uint64_t bytes) {
  if (bytes > 1U << 20) require_memory(static_cast<double>(bytes), "reading it");
}

void check_vertex_count(std::uint64_t vertices) {
  if (vertices <= kMaxVertices) return;
  throw InputError("it is too large: {} vertices, where the limit is {}", vertices, kMaxVertices);
}

template <class T>
void append_checked(std::vector<T>& items, const T& item) {
  if (items.size() == items.capacity()) require_mesh_memory(2 * items.size() * sizeof(T));
  items.push_back(item);
}

void check_coordinates(glm::dvec3 point, std::size_t number) {
  constexpr double kLargest = 1e30;
  for (const double coordinate : {point.x, point.y, point.z}) {
    if (std::abs(coordinate) <= kLargest) continue;
    throw InputError("vertex {}: the coordinate {} is {}", number, coordinate,
                     std::isfinite(coordinate) ? fmt::format("beyond {}", kLargest) : "not finite");
  }
}

}  // namespace

void check_face_count(std::uint64_t faces) {
  if (faces <= kMaxTriangles) return;
  throw InputError("it is too large: it has at least {} faces, where the limit is {}", faces,
                   kMaxTriangles);
}

void require_room(MeshSize size, std::uint64_t other_bytes) {
  check_face_count(size.faces);
  check_vertex_count(size.vertices);
  require_mesh_memory(size.vertices * (sizeof(glm::dvec3) + sizeof(std::uint32_t)) +
                      size.faces * sizeof(Corners) + other_bytes);
}

std::uint32_t vertex_index(double index, std::uint64_t vertices) {
  if (index != std::floor(index)) throw InputError("the vertex index {} is not whole", index);
  if (index < 0 || index >= static_cast<double>(std::min(vertices, kMaxVertices))) {
    throw InputError("the vertex index {} is out of range: there are {} vertices, from 0", index,
                     vertices);
  }
  return static_cast<std::uint32_t>(index);
}

void MeshBuilder::reserve(MeshSize size) {
  require_room(size);
  mesh_.vertices.reserve(size.vertices);
  mesh_.triangles.reserve(size.faces);
}

void MeshBuilder::add_vertex(glm::dvec3 point) {
  check_vertex_count(vertices() + 1);
  append_checked(mesh_.vertices, point);
}

void MeshBuilder::add_face(std::span<const std::uint32_t> corners) {
  if (corners.empty()) throw InputError("a face has no corners");
  const std::size_t count = std::max<std::size_t>(corners.size(), 3) - 2;
  check_face_count(mesh_.triangles.size() + count);
  if (count > 1) {
    append_checked(polygons_, {static_cast<std::uint32_t>(mesh_.triangles.size()),
                               static_cast<std::uint32_t>(count)});
  }
  const auto corner = [&](std::size_t at) { return corners[std::min(at, corners.size() - 1)]; };
  for (std::size_t at = 0; at < count; ++at) {
    append_checked(mesh_.triangles, {corners[0], corner(at + 1), corner(at + 2)});
  }
}

void MeshBuilder::add_polyline(std::span<const std::uint32_t> corners) {
  if (corners.size() < 2) add_face(corners);
  for (std::size_t at = 1; at < corners.size(); ++at) add_face(corners.subspan(at - 1, 2));
}

void MeshBuilder::find_space(std::string_view comments) {
  constexpr std::string_view kKey = "SPACE=";
  for (std::size_t at = comments.find(kKey); at != std::string_view::npos;
       at = comments.find(kKey, at + 1)) {
    const char before = at > 0 ? comments[at - 1] : ' ';
    if (std::isalnum(static_cast<unsigned char>(before)) != 0 || before == '_') continue;
    const std::string_view space = comments.substr(at + kKey.size(), 3);
    if (space != "LPS" && space != "RAS") {
      warn("its SPACE= is neither LPS nor RAS, and is ignored");
    } else if (mesh_.space.empty()) {
      mesh_.space = space;
    } else if (mesh_.space != space) {
      warn(fmt::format("it names both SPACE=LPS and SPACE=RAS; the first, {}, is taken",
                       mesh_.space));
    }
  }
}

void MeshBuilder::warn(std::string warning) {
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(std::move(warning));
}

void MeshBuilder::add_points() {
  for (std::uint32_t index = 0; index < vertices(); ++index) {
    const glm::dvec3 point = mesh_.vertices[index];
    // A scanner writes NaN where it saw nothing.
    if (!std::isnan(point.x + point.y + point.z)) add_face({&index, 1});
  }
  if (!has_faces()) throw InputError("it has no faces and no points");
  warn(fmt::format("it has no faces, so its {} vertices are read as points", vertices()));
  if (const std::size_t lost = vertices() - mesh_.triangles.size(); lost > 0) {
    warn(fmt::format("points that are not finite are left out: {} of them", lost));
  }
}

void MeshBuilder::drop_unused_vertices() {
  std::vector<bool> used(vertices());
  for (const Corners& corners : mesh_.triangles) {
    for (const std::uint32_t corner : corners) used[corner] = true;
  }
  std::size_t kept = 0;
  for (std::size_t index = 0; index < used.size(); ++index) {
    if (!used[index]) continue;
    check_coordinates(mesh_.vertices[index], index + first_index);
    mesh_.vertices[kept++] = mesh_.vertices[index];
  }
  if (kept == used.size()) return;
  mesh_.vertices.resize(kept);
  std::vector<std::uint32_t> renumbered(used.size());
  for (std::size_t index = 1; index < used.size(); ++index) {
    renumbered[index] = renumbered[index - 1] + (used[index - 1] ? 1 : 0);
  }
  for (Corners& corners : mesh_.triangles) {
    for (std::uint32_t& corner : corners) corner = renumbered[corner];
  }
}

void MeshBuilder::triangulate_polygons() {
  constexpr std::uint64_t kBytesACorner = 100;
  std::vector<std::uint32_t> outline;
  std::size_t tangled = 0;
  for (const Polygon& polygon : polygons_) {
    require_mesh_memory(kBytesACorner * polygon.triangles);
    const std::span fan = std::span(mesh_.triangles).subspan(polygon.first, polygon.triangles);
    outline = {fan[0][0], fan[0][1]};
    for (const Corners& corners : fan) outline.push_back(corners[2]);
    if (!triangulate(mesh_.vertices, outline, fan)) ++tangled;
  }
  if (tangled == 0) return;
  warn(
      fmt::format("the triangles of {} of its polygons fold over one another, as when an outline "
                  "crosses itself",
                  tangled));
}

Mesh MeshBuilder::finish(const RunContext& context) && {
  if (!has_faces()) add_points();
  drop_unused_vertices();
  triangulate_polygons();
  for (const std::string& warning : warnings_) context.warn(warning);
  return std::move(mesh_);
}

}  // namespace cubesim::io
