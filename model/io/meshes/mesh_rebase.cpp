// OBJ, STL and OFF. PLY has a file of its own.
#include "io/meshes/mesh_rebase.hpp"

#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/meshes/mesh_limits.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io {
namespace {

[[noreturn]] void no_faces() {
  throw InputError("it has no faces");
}

/// Leaves the corners with their vertex indices alone. Returns the highest.
std::int64_t copy_obj_face(MeshText& text, std::int64_t vertices) {
  std::int64_t highest = 0;
  std::vector<std::string_view>& words = text.words();
  if (words.size() < 2) text.fail("a face has no corners");
  for (std::size_t corner = 1; corner < words.size(); ++corner) {
    words[corner] = words[corner].substr(0, words[corner].find('/'));
    const std::int64_t index = text.integer(corner);
    if (index == 0) {
      text.fail("a vertex index is 0: this file's indices start at 0, and OBJ's at 1");
    }
    if (index < -vertices) {
      text.fail(fmt::format("the vertex index {} reaches back before the first", index));
    }
    highest = std::max(highest, index);
  }
  text.copy_line();
  return highest;
}

/// A binary STL has no mark of its own, and may even begin with "solid". Its size gives it away.
bool is_binary_stl(const std::string& bytes) {
  const std::optional<StlHeader> header = stl_header(bytes);
  if (!header) return false;
  const auto [facets, needed] = *header;
  if (needed == bytes.size() && facets == 0) no_faces();
  if (needed == bytes.size()) return true;
  // Four bytes of text spell a count far beyond the limit.
  if (facets > kMaxTriangles || is_wide_text(bytes)) return false;
  throw InputError("{}: its header promises {} triangles in {} bytes, and it has {}",
                   needed > bytes.size() ? "truncated" : "oversized", facets, needed, bytes.size());
}

}  // namespace

RebasedMesh rebase_obj(std::string bytes) {
  MeshText text(std::move(bytes));
  std::int64_t vertices = 0;
  std::int64_t highest = -1;
  // Materials, normals and groups mean nothing to a voxelizer, so they cannot fail it either.
  while (text.next()) {
    const std::string_view keyword = text.words().front();
    if (keyword == "v") {
      text.words().resize(std::min<std::size_t>(text.words().size(), 4));
      text.copy_vertex({1, 2, 3});
      ++vertices;
    } else if (keyword == "f" || keyword == "l" || keyword == "p") {
      highest = std::max(highest, copy_obj_face(text, vertices));
    }
  }
  if (highest < 0) no_faces();
  if (highest > vertices) {
    throw InputError("the vertex index {} is out of range: there are {} vertices", highest,
                     vertices);
  }
  return text.finish();
}

RebasedMesh rebase_stl(std::string bytes) {
  if (is_binary_stl(bytes)) return {std::move(bytes)};
  MeshText text(std::move(bytes));
  std::int64_t corners = 0;
  bool open = false;
  const auto write = [&](std::vector<std::string_view> words) {
    text.words() = std::move(words);
    text.copy_line();
  };
  // All solids become one, since Assimp refuses an empty one.
  write({"solid", "all"});
  while (text.next()) {
    const std::string keyword = lower_case(text.words().front());
    if (keyword == "solid" || keyword == "endsolid") open = keyword == "solid";
    if (keyword == "endfacet" && corners % 3 != 0) text.fail("a facet needs three vertices");
    if (keyword != "vertex") continue;
    std::vector<std::string_view> vertex = text.words();
    if (corners++ % 3 == 0) write({"facet normal 0 0 1\nouter loop"});
    text.words() = std::move(vertex);
    text.words().front() = "vertex";
    text.copy_vertex({1, 2, 3});
    if (corners % 3 == 0) write({"endloop\nendfacet"});
  }
  if (corners == 0) no_faces();
  if (open || corners % 3 != 0) throw InputError("truncated: it ends before endsolid");
  write({"endsolid"});
  return text.finish();
}

RebasedMesh rebase_off(std::string bytes) {
  MeshText text(std::move(bytes));
  text.require_next("its header");
  // The counts may follow on the keyword's line. Colours and normals are left behind.
  std::vector<std::string_view> counts = text.words();
  if (counts.front().ends_with("OFF")) counts.erase(counts.begin());
  text.words() = {"OFF"};
  text.copy_line();
  text.words() = counts;
  if (counts.empty()) text.require_next("its counts");
  const std::int64_t vertices = text.integer(0);
  const std::int64_t faces = text.integer(1);
  if (faces <= 0) no_faces();
  text.words().resize(3, "0");
  text.copy_line();
  for (std::int64_t vertex = 0; vertex < vertices; ++vertex) {
    text.require_next("its last vertex");
    text.words().resize(std::min<std::size_t>(text.words().size(), 3));
    text.copy_vertex({0, 1, 2});
  }
  for (std::int64_t face = 0; face < faces; ++face) {
    text.require_next("its last face");
    // Assimp would skip a larger one without a word.
    if (text.integer(0) > 9) text.fail("an OFF face may have at most 9 corners");
    text.copy_face(0, vertices);
  }
  return text.finish();
}

}  // namespace cubesim::io
