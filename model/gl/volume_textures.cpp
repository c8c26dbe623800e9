#include "gl/volume_textures.hpp"

#include <glm/gtc/matrix_access.hpp>

#include "base/error.hpp"
#include "base/memory_limit.hpp"

namespace cubesim::gl {
namespace {

constexpr std::size_t kLargestTexture = std::size_t{1} << 30;  // Its texels have 32-bit offsets.

/// `first` is the voxel of texel 0, and `axes` are the volume's along the texture's.
glm::dmat4 to_texture(const Texture& texture, glm::ivec3 first, glm::ivec3 axes) {
  glm::dmat4 matrix(1);
  for (int side = 0; side < 3; ++side) {
    glm::dvec4 row(0, 0, 0, 0.5 - first[side]);
    row[axes[side]] = 1;
    matrix = glm::row(matrix, side, row / static_cast<double>(texture.size[side]));
  }
  return matrix;
}

void fill_gradients(const Volume& volume, Texture& texture, int y, int z) {
  for (int x = 0; x < texture.size.x; ++x) {
    for (int axis = 0; axis < 3; ++axis) {
      glm::ivec3 plus(x - 1, y - 1, z + texture.first_slice - 1);
      glm::ivec3 minus = plus;
      ++plus[axis];
      --minus[axis];
      texture.row(axis, y, z)[x] =
          static_cast<std::uint16_t>((volume.at(plus.x, plus.y, plus.z) -
                                      volume.at(minus.x, minus.y, minus.z) + kMaxVoxel + 1) /
                                     2);
    }
  }
}

Brick make_brick(const Volume& volume, Span slices, int channels) {
  auto texture = std::make_shared<Texture>(
      glm::ivec3(volume.size.x, volume.size.y, slices.size()) + 2, channels, slices.begin);
  for (int z = 0; z < texture->size.z; ++z) {
    for (int y = 0; y < texture->size.y; ++y) {
      if (channels > 1) fill_gradients(volume, *texture, y, z);
      const int slice = slices.begin + z - 1;
      if (y == 0 || y > volume.size.y || slice < 0 || slice >= volume.size.z) continue;
      std::copy_n(&volume.voxels[volume.index(0, y - 1, slice)], volume.size.x,
                  texture->row(channels - 1, y, z) + 1);
    }
  }
  const Box box{glm::dvec3(0, 0, slices.begin) - 0.5,
                glm::dvec3(volume.size.x, volume.size.y, slices.end) - 0.5};
  return {box, texture, to_texture(*texture, {-1, -1, slices.begin - 1}, {0, 1, 2})};
}

}  // namespace

const std::vector<Brick>& VolumeTextures::bricks(bool gradients) {
  std::vector<Brick>& bricks = bricks_[gradients ? 1 : 0];
  if (!bricks.empty()) return bricks;
  const int channels = gradients ? 4 : 1;
  const glm::ivec3 size = volume_.size;
  const std::size_t slice_bytes = sizeof(Voxel) * channels * (size.x + 2) * (size.y + 2);
  const int most = static_cast<int>(std::min(memory_bytes_, kLargestTexture) / slice_bytes) - 2;
  if (most < 1) {
    throw InputError(
        "device.texture_megabytes: a brick needs {:.4g} for three slices of this volume, and can "
        "have {:.4g}",
        3e-6 * static_cast<double>(slice_bytes),
        1e-6 * static_cast<double>(std::min(memory_bytes_, kLargestTexture)));
  }
  const int count = divide_up(size.z, most);
  require_memory(static_cast<double>(slice_bytes) * (size.z + 2 * count), "the volume's textures");
  for (int brick = 0; brick < count; ++brick) {
    bricks.push_back(
        make_brick(volume_, {size.z * brick / count, size.z * (brick + 1) / count}, channels));
  }
  return bricks;
}

const std::vector<Brick>& VolumeTextures::stack(int axis) {
  std::vector<Brick>& stack = stacks_[axis];
  const glm::ivec3 axes(axis == 0 ? 1 : 0, axis == 2 ? 1 : 2, axis);
  const glm::ivec3 size = volume_.size;
  for (auto slice = static_cast<int>(stack.size()); slice < size[axis]; ++slice) {
    auto texture =
        std::make_shared<Texture>(glm::ivec3(size[axes.x] + 2, size[axes.y] + 2, 1), 1, slice);
    glm::ivec3 at(0);
    at[axis] = slice;
    for (int v = 0; v < size[axes.y]; ++v) {
      at[axes.y] = v;
      const Voxel* from = &volume_.voxels[volume_.index(at.x, at.y, at.z)];
      const std::ptrdiff_t stride = axis == 0 ? size.x : 1;
      std::uint16_t* to = texture->row(0, v + 1, 0) + 1;
      for (int u = 0; u < size[axes.x]; ++u) to[u] = from[u * stride];
    }
    Box box = Box::whole(size);
    box.low[axis] = slice - 0.5;
    box.high[axis] = slice + 0.5;
    stack.push_back({box, texture, to_texture(*texture, {-1, -1, slice}, axes)});
  }
  return stack;
}

}  // namespace cubesim::gl
