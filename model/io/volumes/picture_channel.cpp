#include "io/volumes/picture_channel.hpp"

#include <cstring>

#include "base/error.hpp"

namespace cubesim::io {

PictureChannel::PictureChannel(int channels, int colours, ComponentChoice& component,
                               std::vector<std::string>& warnings)
    : channels_(channels) {
  if (component.given() || channels > colours + 1) {
    index_ = static_cast<int>(component.among(channels, "channels"));
    return;
  }
  must_be_grey_ = colours == 3;
  if (channels > colours) {
    warnings.push_back(
        fmt::format("its alpha channel is not applied; volume.component={} reads it", colours));
  }
}

std::span<const std::byte> PictureChannel::keep(std::span<std::byte> pixels,
                                                std::size_t width) const {
  if (channels_ == 1) return pixels;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < pixels.size(); at += width * channels_, kept += width) {
    if (must_be_grey_ && std::memcmp(&pixels[at], &pixels[at + width], 2 * width) != 0) {
      throw InputError(
          "it is in colour, and a volume has one value a voxel; pick red, green or blue with --set "
          "volume.component=0, 1 or 2");
    }
    std::memmove(&pixels[kept], &pixels[at + width * index_], width);
  }
  return pixels.first(kept);
}

}  // namespace cubesim::io
