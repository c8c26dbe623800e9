// Textures and colour tables. Sampling is linear, and clamps to the edge.
#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <vector>

#include "base/buffer.hpp"

namespace cubesim::gl {

/// With one channel it is an intensity, and with four RGBα. A depth of 1 makes it 2-D; every other
/// size must be 2 or more.
struct Texture {
  Texture(glm::ivec3 texels_a_side, int channel_count, int first = 0)
      : size(texels_a_side),
        channels(channel_count),
        first_slice(first),
        texels(count() * channels) {}

  [[nodiscard]] std::size_t count() const {
    return static_cast<std::size_t>(size.x) * size.y * size.z;
  }
  [[nodiscard]] std::size_t bytes() const { return texels.size() * sizeof(std::uint16_t); }
  [[nodiscard]] std::uint16_t* row(int channel, int y, int z) {
    return &texels[channel * count() + (static_cast<std::size_t>(z) * size.y + y) * size.x];
  }

  glm::ivec3 size;
  int channels;
  int first_slice;               ///< Its z in the texture memory's modules.
  bool computed = false;         ///< Made during a frame, and so never on the card before it.
  Buffer<std::uint16_t> texels;  ///< A channel after another, x fastest.
};

/// Maps a filtered texel's α, times `scale` plus `bias`, to the nearest entry.
struct ColourTable {
  static constexpr int kEntries = 4096;

  float scale = 1;
  float bias = 0;
  /// 16 bits a channel, the first named in the low half.
  std::vector<std::uint32_t> red_green = std::vector<std::uint32_t>(kEntries);
  std::vector<std::uint32_t> blue_alpha = std::vector<std::uint32_t>(kEntries);
};

}  // namespace cubesim::gl
