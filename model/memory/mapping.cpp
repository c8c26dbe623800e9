#include "memory/mapping.hpp"

#include <array>

#include "base/error.hpp"
#include "memory/mappings/blocked.hpp"
#include "memory/mappings/coarse.hpp"
#include "memory/mappings/linear.hpp"
#include "memory/mappings/skewed.hpp"
#include "memory/mappings/tiled.hpp"
#include "memory/mappings/xor.hpp"
#include "memory/named.hpp"

namespace cubesim::memory {
namespace {

struct MappingKind {
  const char* name;
  std::unique_ptr<Mapping> (*make)(MappingShape);
};

template <class Kind>
constexpr MappingKind mapping_kind(const char* name) {
  return {name, [](MappingShape shape) -> std::unique_ptr<Mapping> {
            return std::make_unique<Kind>(shape);
          }};
}

constexpr std::array kMappings = {
    mapping_kind<SkewedMapping>("skewed"),   mapping_kind<LinearMapping>("linear"),
    mapping_kind<BlockedMapping>("blocked"), mapping_kind<XorMapping>("xor"),
    mapping_kind<TiledMapping>("tiled"),
};

}  // namespace

params::Names mapping_names() {
  return names_in(kMappings);
}

std::unique_ptr<Mapping> make_mapping(const std::string& name, MappingShape shape) {
  const MappingKind& kind = find_named(kMappings, name);
  if (shape.grain == 1) return kind.make(shape);
  if (name == "blocked" && shape.block % shape.grain != 0) {
    throw InputError(
        "memory.block: a block of {} voxels would split the mini-blocks of memory.layout, which "
        "have {}",
        shape.block, shape.grain);
  }
  return std::make_unique<CoarseMapping>(kind.make({shape.modules, shape.block / shape.grain}),
                                         shape.grain);
}

}  // namespace cubesim::memory
