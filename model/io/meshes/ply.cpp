// Stanford's PLY, in text or binary, with its elements and properties in any order.
#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/meshes/binary_number.hpp"
#include "io/meshes/mesh_formats.hpp"
#include "io/meshes/ply_header.hpp"

namespace cubesim::io {
namespace {

class PlyTextRows {
 public:
  explicit PlyTextRows(MeshText& text) : text_(text) {}
  void next_row(std::string_view what) { text_.next_row(what); }
  double number(const SampleType& /*type*/) { return text_.number(); }
  void skip(const SampleType& /*type*/) {
    if (text_.word().empty()) throw InputError("a number is missing");
  }
  /// Whether the rest of a row can be left unread.
  [[nodiscard]] bool has_lines() const { return !text_.wrapped; }

 private:
  MeshText& text_;
};

class PlyBinaryRows {
 public:
  PlyBinaryRows(std::string_view bytes, std::endian order) : left_(bytes), order_(order) {}
  void next_row(std::string_view what) { what_ = what; }
  double number(const SampleType& type) {
    const char* at = left_.data();
    skip(type);
    return load_number(at, type, order_);
  }
  void skip(const SampleType& type) {
    if (type.bytes > left_.size()) throw InputError("truncated: it ends before {}", what_);
    left_.remove_prefix(type.bytes);
  }
  static bool has_lines() { return false; }
  [[nodiscard]] std::string_view left() const { return left_; }

 private:
  std::string_view left_;
  std::endian order_;
  std::string_view what_;
};

/// The columns that hold an element's geometry, in the order in which they are wanted.
std::vector<std::size_t> ply_columns(const PlyElement& element, bool with_edges) {
  const auto find = [&](std::string_view name, std::string_view alias, bool list) {
    const auto found = std::ranges::find_if(element.properties, [&](const PlyProperty& property) {
      return (property.name == name || property.name == alias) &&
             (property.length != nullptr) == list;
    });
    if (found == element.properties.end()) {
      throw InputError("its {} element has no {}", element.name, name);
    }
    return static_cast<std::size_t>(found - element.properties.begin());
  };
  if (element.name == "vertex") {
    return {find("x", "x", false), find("y", "y", false), find("z", "z", false)};
  }
  if (element.name == "face" || element.name == "tristrips") {
    return {find("vertex_indices", "vertex_index", true)};
  }
  if (element.name == "edge" && with_edges) {
    return {find("vertex1", "v1", false), find("vertex2", "v2", false)};
  }
  return {};
}

/// The values of the `columns`, which are either one list or several single numbers.
template <class Rows>
void read_ply_row(Rows& rows, const PlyElement& element, const std::vector<std::size_t>& columns,
                  std::vector<double>& values) {
  values.assign(columns.size(), 0);
  std::size_t missing = columns.size();
  for (std::size_t column = 0; column < element.properties.size(); ++column) {
    if (missing == 0 && rows.has_lines()) return;
    const PlyProperty& property = element.properties[column];
    const auto place = std::ranges::find(columns, column);
    const bool wanted = place != columns.end();
    missing -= wanted ? 1 : 0;
    if (property.length == nullptr) {
      if (wanted) values[place - columns.begin()] = rows.number(*property.type);
      if (!wanted) rows.skip(*property.type);
      continue;
    }
    const double length = rows.number(*property.length);
    if (length != std::floor(length) || length < 0 || length > kMaxMeshBytes) {
      throw InputError("a list of {} has {} entries", quoted_word(property.name), length);
    }
    if (wanted) values.clear();
    for (auto left = static_cast<std::uint64_t>(length); left > 0; --left) {
      wanted ? values.push_back(rows.number(*property.type)) : rows.skip(*property.type);
    }
  }
}

/// An index of -1 starts a new strip. A repeated one only turns a corner.
void add_ply_strips(MeshBuilder& mesh, const std::vector<double>& indices, std::uint64_t vertices) {
  std::array<std::uint32_t, 3> last{};
  std::size_t length = 0;
  for (const double index : indices) {
    length = index == -1 ? 0 : length + 1;
    if (length == 0) continue;
    last = {last[1], last[2], vertex_index(index, vertices)};
    const auto [a, b, c] = last;
    if (length < 3 || a == b || b == c || a == c) continue;
    mesh.add_face(length % 2 == 1 ? last : std::array{b, a, c});
  }
}

template <class Rows>
MeshBuilder read_ply_tables(Rows& rows, const PlyHeader& header) {
  const std::uint64_t vertices = header.rows("vertex");
  const bool with_edges = header.rows("face") == 0 && header.rows("tristrips") == 0;
  MeshBuilder mesh;
  std::vector<double> values;
  std::vector<std::uint32_t> corners;
  if (!with_edges && header.rows("edge") > 0)
    mesh.warn("its edge element is not read, since it has faces");
  for (const PlyElement& element : header.elements) {
    if (element.rows == 0) continue;
    const std::vector<std::size_t> columns = ply_columns(element, with_edges);
    if (element.properties.empty()) continue;
    const std::string last = "its last " + element.name;
    const bool vertex = element.name == "vertex";
    const bool strips = element.name == "tristrips";
    for (std::uint64_t row = 0; row < element.rows; ++row) {
      rows.next_row(last);
      read_ply_row(rows, element, columns, values);
      if (vertex) {
        mesh.add_vertex({values[0], values[1], values[2]});
      } else if (strips) {
        add_ply_strips(mesh, values, vertices);
      } else if (!values.empty()) {
        corners.clear();
        for (const double index : values) corners.push_back(vertex_index(index, vertices));
        mesh.add_face(corners);
      }
    }
  }
  return mesh;
}

/// Names the first element that is skipped although it joins vertices.
void warn_of_ply_elements(const PlyHeader& header, MeshBuilder& mesh) {
  for (const PlyElement& element : header.elements) {
    if (element.rows == 0 || element.name == "face" || element.name == "tristrips") continue;
    for (const PlyProperty& property : element.properties) {
      if (element.name == "vertex" || !property.name.starts_with("vertex_ind")) continue;
      mesh.warn(fmt::format("its {} element is not read", quoted_word(element.name)));
      return;
    }
  }
}

}  // namespace

MeshSize declared_in_ply(const std::string& start, std::uint64_t /*size*/) {
  const std::string decoded = decode_text(start);
  MeshText text(decoded);
  const PlyHeader header = read_ply_header(text);
  return {header.rows("vertex"), header.rows("face")};
}

MeshBuilder read_ply(MeshFile file) {
  const std::size_t header_size = ply_header_size(file.bytes);
  const std::string header_text = decode_text(file.bytes.substr(0, header_size));
  MeshText text(header_text);
  const PlyHeader header = read_ply_header(text);
  check_face_count(header.rows("face"));
  // A fault of the header is reported here, and not as one of some row.
  for (const PlyElement& element : header.elements) {
    if (element.rows > 0) ply_columns(element, false);
  }
  MeshBuilder mesh;
  if (header.byte_order) {
    PlyBinaryRows rows(std::string_view(file.bytes).substr(header_size), *header.byte_order);
    mesh = read_ply_tables(rows, header);
    if (!trim(rows.left()).empty()) {
      mesh.warn(fmt::format("it holds more than its header counts: the last {} bytes are ignored",
                            rows.left().size()));
    }
  } else {
    const std::string decoded = decode_text(std::move(file.bytes));
    text = MeshText(decoded);
    read_ply_header(text);
    mesh = read_tables(text, [&](MeshText& table) {
      PlyTextRows rows(table);
      return read_ply_tables(rows, header);
    });
  }
  mesh.find_space(header_text);
  warn_of_ply_elements(header, mesh);
  return mesh;
}

}  // namespace cubesim::io
