// Texel fetches through the machines' banked memory. A card with p pixel pipelines takes p pixels
// of a row at a time, and asks p modules for the same corner of each one's sample. Pipelines that
// want the same texel share it.
#pragma once

#include <array>
#include <vector>

#include "gl/pipeline/texture.hpp"
#include "memory/banked_memory.hpp"

namespace cubesim::gl {

struct Banking {
  std::string mapping;
  memory::MappingShape shape;
};

class TexelBanks {
 public:
  TexelBanks(const Banking& banking, int width)
      : memory_(banking.mapping, banking.shape),
        pipelines_(banking.shape.modules),
        corners_(3, width) {}

  /// For each pixel of a row, its sample's lowest corner along an axis. An x of -1 is no sample.
  std::int32_t* corners(int axis) { return corners_[axis]; }

  void fetch(const Texture& texture, Span columns) {
    for (int x = columns.begin; x < columns.end;) {
      texels_.clear();
      for (const int end = std::min(round_down(x, pipelines_) + pipelines_, columns.end); x < end;
           ++x) {
        const memory::Address texel(corners_[0][x], corners_[1][x],
                                    corners_[2][x] + texture.first_slice);
        // Along a line, the samples in one cell are neighbours.
        if (texel.x >= 0 && (texels_.empty() || texels_.back() != texel)) texels_.push_back(texel);
      }
      for (int corner = 0; !texels_.empty() && corner < (texture.size.z > 1 ? 8 : 4); ++corner) {
        memory_.read_scattered(texels_, {corner & 1, corner >> 1 & 1, corner >> 2});
      }
    }
  }

  [[nodiscard]] memory::AccessCounts counts() const { return memory_.counts(); }

 private:
  memory::BankedMemory memory_;
  int pipelines_;
  RowsOf<std::int32_t> corners_;
  std::vector<memory::Address> texels_;
};

}  // namespace cubesim::gl
