// Geomview's OFF.
#include <utility>

#include "io/input_file.hpp"
#include "io/meshes/mesh_formats.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io {
namespace {

struct OffHeader {
  MeshSize size;
  bool homogeneous = false;  ///< A fourth coordinate divides the three.
};

/// The keyword is [ST][C][N][4][n]OFF, and may be missing.
OffHeader read_off_header(MeshText& text) {
  OffHeader header;
  text.next_row("its header");
  text.wrapped = true;
  std::string_view word = text.word();
  if (const std::size_t at = word.find("OFF"); at != std::string_view::npos) {
    const std::string_view prefix = word.substr(0, at);
    header.homogeneous = prefix.find('4') != std::string_view::npos;
    word.remove_prefix(at + 3);  // ModelNet's files have no space before the counts.
    if (word.empty()) word = text.word();
    if (word == "BINARY") throw InputError("binary OFF is not read: save it as text");
    if (prefix.ends_with('n')) {
      if (word != "3")
        throw InputError("its vertices have {} dimensions, not 3", quoted_word(word));
      word = text.word();
    }
  } else if (word[0] < '0' || word[0] > '9') {
    throw InputError("not an OFF file: it starts with {}", quoted_word(word));
  }
  if (word.empty()) text.next_row("its counts");
  header.size.vertices = MeshText::to_count(word);
  header.size.faces = text.count();
  text.wrapped = false;
  text.word();  // The count of edges, which nothing uses.
  return header;
}

/// Colours and normals follow on a row's line, and are left there.
MeshBuilder read_off_tables(MeshText& text, const OffHeader& header) {
  MeshBuilder mesh;
  for (std::uint64_t vertex = 0; vertex < header.size.vertices; ++vertex) {
    text.next_row("its last vertex");
    const glm::dvec3 point = text.point();
    mesh.add_vertex(header.homogeneous ? point / text.number() : point);
  }
  std::vector<std::uint32_t> corners;
  for (std::uint64_t face = 0; face < header.size.faces; ++face) {
    text.next_row("its last face");
    corners.clear();
    for (std::uint64_t left = text.count(); left > 0; --left) {
      corners.push_back(vertex_index(text.number(), header.size.vertices));
    }
    mesh.add_face(corners);
  }
  return mesh;
}

}  // namespace

MeshSize declared_in_off(const std::string& start, std::uint64_t /*size*/) {
  const std::string decoded = decode_text(start);
  MeshText text(decoded);
  return read_off_header(text).size;
}

MeshBuilder read_off(MeshFile file) {
  const std::string decoded = decode_text(std::move(file.bytes));
  MeshText text(decoded);
  const OffHeader header = text.naming_line([&] { return read_off_header(text); });
  check_face_count(header.size.faces);
  MeshBuilder mesh =
      read_tables(text, [&](MeshText& rows) { return read_off_tables(rows, header); });
  mesh.find_space(decoded);
  return mesh;
}

}  // namespace cubesim::io
