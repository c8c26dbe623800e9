#include "gl/packed_cells.hpp"

#include <glm/common.hpp>

#include <cmath>

#include "gl/cube_edges.hpp"

namespace cubesim::gl {
namespace {

constexpr int kBrickCells = 256;
constexpr int kMaxByte = 255;
constexpr std::size_t kBatch = 1 << 14;

/// For each set of inside corners, three edges for each triangle. It is a 2-D texture on the card.
const std::array<std::vector<std::uint8_t>, 256>& triangle_table() {
  static const auto table = [] {
    std::array<std::vector<std::uint8_t>, 256> rows;
    for (int inside = 0; inside < 256; ++inside) {
      for (const std::vector<int>& loop : edge_loops(inside)) {
        for (std::size_t last = 2; last < loop.size(); ++last) {
          for (const int edge : {loop[0], loop[last - 1], loop[last]}) rows[inside].push_back(edge);
        }
      }
    }
    return rows;
  }();
  return table;
}

/// Bytes for each unit of the file's values.
double byte_scale(const Volume& volume) {
  const double span = volume.range.high - volume.range.low;
  if (span >= kMaxByte || span != std::floor(span)) return kMaxByte / span;
  std::vector<std::uint8_t> whole(kMaxVoxel + 1);
  for (int value = 0; value <= span; ++value) whole[std::lround(value * (kMaxVoxel / span))] = 1;
  const bool all =
      std::ranges::all_of(volume.voxels.span(), [&](Voxel code) { return whole[code] != 0; });
  return all ? 1 : kMaxByte / span;
}

}  // namespace

PackedCells::PackedCells(const Volume& volume, const Box& section, double iso_value)
    : volume_(volume),
      first_(glm::max(glm::ivec3(glm::ceil(section.low)), 0)),
      end_(glm::min(glm::ivec3(glm::ceil(section.high)), volume.size) - 1),
      bytes_(kMaxVoxel + 1) {
  const double scale = byte_scale(volume);
  iso_ = (iso_value - volume.range.low) * scale;
  for (int code = 0; code <= kMaxVoxel; ++code) {
    bytes_[code] = static_cast<std::uint8_t>(std::lround(code * volume.range.per_voxel() * scale));
  }
}

void PackedCells::pack_row(glm::ivec3 brick, glm::ivec3 first, int cells,
                           std::vector<Vertex>& batch) const {
  const auto& table = triangle_table();
  const int most_inside = static_cast<int>(std::floor(std::clamp(iso_, -1.0, 256.0)));
  std::array<const Voxel*, 4> rows{};
  for (int row = 0; row < 4; ++row)
    rows[row] = &volume_.voxels[volume_.index(first.x, first.y + row % 2, first.z + row / 2)];
  // A cell's right side is the next one's left.
  int inside = 0;
  for (int x = 0; x <= cells; ++x) {
    inside = inside >> 1 & 0x55;
    for (int row = 0; row < 4; ++row)
      inside |= static_cast<int>(bytes_[rows[row][x]] <= most_inside) << (2 * row + 1);
    if (x == 0 || inside == 0 || inside == 0xff) continue;
    const auto byte = [&](int corner) -> int {
      return bytes_[rows[corner / 2][x - 1 + corner % 2]];
    };
    const auto word = [](int low, int middle, int high) { return low | middle << 8 | high << 16; };
    const glm::ivec3 cell = first + glm::ivec3(x - 1, 0, 0) - brick;
    for (int corner = 0; corner < static_cast<int>(table[inside].size()); ++corner) {
      batch.emplace_back(word(cell.x, cell.y, cell.z), word(byte(0), byte(1), byte(2)),
                         word(byte(3), byte(4), byte(5)), word(byte(6), byte(7), corner));
    }
  }
}

void PackedCells::pack(HostWork& work,
                       const std::function<void(glm::ivec3, std::span<const Vertex>)>& send,
                       const std::function<void(double)>& progress) const {
  const glm::ivec3 cells = glm::max(end_ - first_, 0);
  const glm::ivec3 bricks = (cells + kBrickCells - 1) / kBrickCells;
  const int count = bricks.x * bricks.y * bricks.z;
  std::vector<Vertex> batch;
  for (int index = 0; index < count; ++index) {
    const glm::ivec3 brick =
        first_ + kBrickCells * glm::ivec3(index % bricks.x, index / bricks.x % bricks.y,
                                          index / bricks.x / bricks.y);
    const glm::ivec3 size = glm::min(end_ - brick, kBrickCells);
    for (int row = 0; row < size.y * size.z; ++row) {
      pack_row(brick, brick + glm::ivec3(0, row % size.y, row / size.y), size.x, batch);
      work.cells += size.x;
      work.voxel_reads += 4 * (size.x + 1);
      if (batch.empty() || (batch.size() < kBatch && row + 1 < size.y * size.z)) continue;
      send(brick, batch);
      batch.clear();
      progress((index + static_cast<double>(row) / (size.y * size.z)) / count);
    }
  }
}

std::array<EdgePoint, 3> PackedCells::unpack(const Vertex& vertex, glm::ivec3 brick) const {
  const glm::ivec4 words(vertex);
  const auto byte = [&](int word, int place) { return words[word] >> 8 * place & 0xff; };
  const auto voxel = [&](int corner) { return byte(1 + corner / 3, corner % 3); };
  const glm::ivec3 cell = brick + glm::ivec3(byte(0, 0), byte(0, 1), byte(0, 2));
  int inside = 0;
  for (int corner = 0; corner < 8; ++corner)
    inside |= static_cast<int>(voxel(corner) <= iso_) << corner;
  const int number = byte(3, 2);
  std::array<EdgePoint, 3> triangle{};
  for (int corner = 0; corner < 3; ++corner) {
    const int edge = triangle_table()[inside][number / 3 * 3 + (number + corner) % 3];
    const auto [from, to] = kEdgeCorners[edge];
    triangle[corner] = {cell + glm::ivec3(from & 1, from >> 1 & 1, from >> 2), edge / 4,
                        (iso_ - voxel(from)) / (voxel(to) - voxel(from))};
  }
  return triangle;
}

}  // namespace cubesim::gl
