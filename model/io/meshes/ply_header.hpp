// What a PLY file's header says of the tables that follow it.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/meshes/mesh_text.hpp"
#include "io/sample_type.hpp"

namespace cubesim::io {

struct PlyProperty {
  std::string name;
  const SampleType* type = nullptr;
  const SampleType* length = nullptr;  ///< For a list.
};

struct PlyElement {
  std::string name;
  std::uint64_t rows = 0;
  std::vector<PlyProperty> properties{};
};

struct PlyHeader {
  /// Of the elements of that name.
  [[nodiscard]] std::uint64_t rows(std::string_view element) const;

  std::optional<std::endian> byte_order;  ///< None for text.
  std::vector<PlyElement> elements;
};

/// Leaves `text` after end_header. Names are in lower case.
PlyHeader read_ply_header(MeshText& text);

/// Where the line after end_header starts, or the end of `bytes`.
std::size_t ply_header_size(std::string_view bytes);

}  // namespace cubesim::io
