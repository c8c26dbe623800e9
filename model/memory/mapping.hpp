// Address mappings: which of the memory modules holds a voxel.
#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <memory>
#include <string>

#include "params/table.hpp"

namespace cubesim::memory {

/// Each coordinate is 0 to 65535.
using Address = glm::ivec3;

class Mapping {
 public:
  virtual ~Mapping() = default;

  [[nodiscard]] virtual int module(Address address) const = 0;

  /// A voxel's place among those of its row along x that share its module.
  [[nodiscard]] virtual int column(int x) const = 0;

  /// Rows of one axis and length that have the same pattern must collide in the same way, and lie
  /// in the same modules if their first voxels do. Each is then arbitrated once. The default tells
  /// all rows apart, which is always right and is slow.
  [[nodiscard]] virtual std::uint64_t pattern(const Address& start, int /*axis*/) const {
    return static_cast<std::uint64_t>(start.x) << 32 | static_cast<std::uint64_t>(start.y) << 16 |
           static_cast<std::uint64_t>(start.z);
  }
};

struct MappingShape {
  int modules;
  int block;  ///< Voxels along the edge of a block, for the mapping that has them.
  /// The edge of the cubes that are mapped as if they were voxels. Each is whole in one module.
  int grain = 1;
};

params::Names mapping_names();
std::unique_ptr<Mapping> make_mapping(const std::string& name, MappingShape shape);

}  // namespace cubesim::memory
