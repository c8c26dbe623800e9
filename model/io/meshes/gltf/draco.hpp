// Primitives that are compressed with Draco.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim::io::gltf {

struct DracoPrimitive {
  struct Attribute {
    std::uint64_t id = 0;
    std::size_t components = 0;
    std::string values{};  ///< Doubles.
  };

  std::string_view packed;
  std::uint64_t items = 0;  ///< The vertices and indices that its accessors count.
  std::map<std::string, Attribute> attributes{};
  std::string indices{};  ///< Doubles. A point cloud has none.
};

/// Fills in the values and indices. The library trusts the counts in its data, so it runs in a
/// process of its own, with the memory that the `items` call for.
void unpack_draco(std::span<DracoPrimitive* const> primitives);

}  // namespace cubesim::io::gltf
