// The one channel of a picture's pixels that becomes voxels.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "io/volumes/component_choice.hpp"

namespace cubesim::io {

class PictureChannel {
 public:
  /// `colours` is 1 or 3, and any further channel is alpha. Unless the user picks a channel, the
  /// colours must turn out to be grey.
  PictureChannel(int channels, int colours, ComponentChoice& component,
                 std::vector<std::string>& warnings);
  /// The given one of `channels`.
  PictureChannel(int channels, int index) : channels_(channels), index_(index) {}

  /// Moves the channel's samples, of `width` bytes, to the front, and returns them.
  [[nodiscard]] std::span<const std::byte> keep(std::span<std::byte> pixels,
                                                std::size_t width) const;

 private:
  int channels_;
  int index_ = 0;
  bool must_be_grey_ = false;
};

}  // namespace cubesim::io
