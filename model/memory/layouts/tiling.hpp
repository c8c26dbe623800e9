// A box cut into equal tiles, each of which is in raster order inside.
#pragma once

#include <glm/common.hpp>

#include <cstdint>

#include "memory/mapping.hpp"

namespace cubesim::memory {

/// x runs fastest.
inline std::int64_t raster_offset(Address at, Address size) {
  return (std::int64_t{at.z} * size.y + at.y) * size.x + at.x;
}

struct Tiling {
  /// A tile is no thicker than the box, or part of every burst would hold nothing.
  Tiling(Address box, Address wanted)
      : tile(glm::min(wanted, box)), tiles((box + tile - 1) / tile) {}

  [[nodiscard]] int voxels() const { return tile.x * tile.y * tile.z; }
  [[nodiscard]] Address tile_of(Address at) const { return at / tile; }
  /// With the tiles in raster order too.
  [[nodiscard]] std::int64_t offset(Address at) const {
    return raster_offset(tile_of(at), tiles) * voxels() + raster_offset(at % tile, tile);
  }

  Address tile;
  Address tiles;
};

}  // namespace cubesim::memory
