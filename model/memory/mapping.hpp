// Address mappings: which of the memory modules holds a voxel.
#pragma once

#include <glm/vec3.hpp>

#include <memory>
#include <string>

#include "params/table.hpp"

namespace cubesim::memory {

/// Coordinates are never negative.
using Address = glm::ivec3;

class Mapping {
 public:
  virtual ~Mapping() = default;

  [[nodiscard]] virtual int module(Address address) const = 0;

  /// Sorts the lines along `axis` into classes, given a line's voxel at coordinate 0. Lines of
  /// one class must have the same module at each coordinate; conflicts are then worked out once.
  [[nodiscard]] virtual int line_class(Address origin, int /*axis*/) const { return module(origin); }
};

struct MappingShape {
  int modules;
  int block;  ///< Voxels along the edge of a block, for the mapping that has them.
};

params::Names mapping_names();
std::unique_ptr<Mapping> make_mapping(const std::string& name, MappingShape shape);

}  // namespace cubesim::memory
