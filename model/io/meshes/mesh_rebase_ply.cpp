#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <map>
#include <span>
#include <utility>

#include "base/error.hpp"
#include "io/meshes/mesh_rebase.hpp"
#include "io/meshes/mesh_text.hpp"
#include "io/sample_type.hpp"

namespace cubesim::io {
namespace {

struct Property {
  std::string name;
  const SampleType* type;
  const SampleType* count;  ///< For a list.
};

struct Element {
  std::string name;
  std::int64_t count;
  std::vector<Property> properties;

  [[nodiscard]] std::size_t column(std::string_view property) const {
    const auto found = std::ranges::find(properties, property, &Property::name);
    if (found == properties.end()) throw InputError("its {} element has no {}", name, property);
    return static_cast<std::size_t>(found - properties.begin());
  }
  [[nodiscard]] std::array<std::size_t, 3> xyz() const {
    return {column("x"), column("y"), column("z")};
  }
  [[nodiscard]] std::size_t corners() const {
    return column(std::ranges::count(properties, "vertex_index", &Property::name) > 0
                      ? "vertex_index"
                      : "vertex_indices");
  }
};

struct Header {
  std::string format;
  std::vector<Element> elements;

  [[nodiscard]] std::int64_t count(std::string_view element) const {
    const auto found = std::ranges::find(elements, element, &Element::name);
    return found == elements.end() ? 0 : found->count;
  }
};

const SampleType* type_named(const MeshText& text, std::string_view name) {
  static const std::map<std::string_view, std::string_view> old_names = {
      {"char", "int8"}, {"uchar", "uint8"}, {"short", "int16"},   {"ushort", "uint16"},
      {"int", "int32"}, {"uint", "uint32"}, {"float", "float32"}, {"double", "float64"}};
  for (const auto& [old_name, new_name] : old_names) {
    if (name == old_name || name == new_name) return &sample_type(new_name);
  }
  text.fail(fmt::format("'{}' is not a PLY type", name));
}

Header copy_header(MeshText& text) {
  Header header;
  text.require_next("its header");
  if (text.words().front() != "ply") throw InputError("not a PLY file: it does not start with ply");
  for (text.copy_line(); text.words().front() != "end_header";) {
    text.require_next("end_header");
    const std::vector<std::string_view>& words = text.words();
    if (words[0] == "format" && words.size() > 1) {
      header.format = words[1];
    } else if (words[0] == "element") {
      const std::int64_t count = text.integer(2);
      header.elements.push_back({std::string(words[1]), count, {}});
    } else if (words[0] == "property" && !header.elements.empty() && words.size() >= 3) {
      const bool list = words[1] == "list";
      header.elements.back().properties.push_back({std::string(words.back()),
                                                   type_named(text, words[words.size() - 2]),
                                                   list ? type_named(text, words[2]) : nullptr});
    } else if (words[0] != "end_header") {
      continue;
    }
    text.copy_line();
  }
  if (header.count("face") <= 0) throw InputError("it has no faces");
  return header;
}

void copy_text(MeshText& text, const Header& header) {
  for (const Element& element : header.elements) {
    const std::string last = "its last " + element.name;
    for (std::int64_t row = 0; row < element.count; ++row) {
      text.require_next(last);
      if (element.name == "vertex") {
        text.copy_vertex(element.xyz());
      } else if (element.name == "face") {
        text.copy_face(element.corners(), header.count("vertex"));
      } else {
        text.copy_line();
      }
    }
  }
}

/// Walks binary data, which it changes in place.
class BinaryBody {
 public:
  BinaryBody(std::span<char> bytes, bool big_endian)
      : left_(bytes), swap_(big_endian != (std::endian::native == std::endian::big)) {}

  /// Returns where the row's properties start.
  const std::vector<char*>& row(const Element& element) {
    starts_.clear();
    for (const Property& property : element.properties) {
      starts_.push_back(left_.data());
      const double count =
          property.count != nullptr ? read(take(property.count->bytes), *property.count) : 1;
      if (std::isnan(count) || count < 0 || count > 1e9) {
        throw InputError("a list has {} entries", count);
      }
      take(static_cast<std::size_t>(count) * property.type->bytes);
    }
    return starts_;
  }

  [[nodiscard]] double read(const char* at, const SampleType& type) const {
    std::array<std::byte, sizeof(double)> bytes{};
    std::memcpy(bytes.data(), at, type.bytes);
    if (swap_) std::reverse(bytes.data(), bytes.data() + type.bytes);
    double value = 0;
    type.decode(bytes.data(), {&value, 1});
    return value;
  }

  void write_double(char* at, double value) const {
    std::memcpy(at, &value, sizeof value);
    if (swap_) std::reverse(at, at + sizeof value);
  }

 private:
  char* take(std::size_t bytes) {
    if (bytes > left_.size()) throw InputError("truncated: it holds less than its header promises");
    return std::exchange(left_, left_.subspan(bytes)).data();
  }

  std::span<char> left_;
  bool swap_;
  std::vector<char*> starts_;
};

/// Only doubles need moving: narrower coordinates lose nothing in Assimp.
glm::dvec3 rebase_binary(BinaryBody body, const Header& header) {
  Rebaser rebaser;
  for (const Element& element : header.elements) {
    if (element.properties.empty()) {
      throw InputError("its {} element has no properties", element.name);
    }
    const bool vertex = element.name == "vertex";
    const auto xyz = vertex ? element.xyz() : std::array<std::size_t, 3>{};
    const SampleType& wide = sample_type("float64");
    const bool doubles = vertex && std::ranges::all_of(xyz, [&](std::size_t at) {
                           return element.properties[at].type == &wide;
                         });
    for (std::int64_t row = 0; row < element.count; ++row) {
      const std::vector<char*>& starts = body.row(element);
      if (!doubles) continue;
      const glm::dvec3 moved =
          rebaser({body.read(starts[xyz[0]], wide), body.read(starts[xyz[1]], wide),
                   body.read(starts[xyz[2]], wide)});
      for (int axis = 0; axis < 3; ++axis) body.write_double(starts[xyz[axis]], moved[axis]);
    }
  }
  return rebaser.origin();
}

}  // namespace

RebasedMesh rebase_ply(std::string bytes) {
  const std::size_t end = bytes.find("end_header");
  const bool binary = end != std::string::npos && bytes.find("format binary") < end;
  const std::size_t body =
      binary ? std::min(bytes.find('\n', end), bytes.size() - 1) + 1 : bytes.size();
  MeshText text(bytes.substr(0, body));
  const Header header = copy_header(text);
  if (!binary) {
    copy_text(text, header);
    return text.finish();
  }
  const glm::dvec3 origin =
      rebase_binary({std::span(bytes).subspan(body), header.format == "binary_big_endian"}, header);
  // Assimp takes a line feed after the header for part of it, even when it is data. After CR LF it
  // does not.
  std::string copy = text.finish().bytes;
  copy.insert(copy.size() - 1, "\r");
  return {copy.append(bytes, body), origin};
}

}  // namespace cubesim::io
