// A volume as textures. Each has a rim of one texel, of its neighbours or of emptiness.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "gl/pipeline/api.hpp"
#include "scene/volume.hpp"

namespace cubesim::gl {

struct Brick {
  Box box;  ///< The part of the volume that it is for.
  std::shared_ptr<const Texture> texture;
  glm::dmat4 to_texture;
};

/// Makes each kind when it is first asked for.
class VolumeTextures {
 public:
  VolumeTextures(const Volume& volume, std::size_t memory_bytes)
      : volume_(volume), memory_bytes_(memory_bytes) {}

  /// Slabs along z, as few as each fit the card. With gradients they are RGBα: the central
  /// differences, in shares of the whole range, plus ½, and then the density.
  const std::vector<Brick>& bricks(bool gradients);
  /// A 2-D texture for each slice across an axis.
  const std::vector<Brick>& stack(int axis);

 private:
  const Volume& volume_;
  std::size_t memory_bytes_;
  std::array<std::vector<Brick>, 2> bricks_;
  std::array<std::vector<Brick>, 3> stacks_;
};

}  // namespace cubesim::gl
