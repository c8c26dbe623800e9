#include "support/pictures.hpp"

#include <catch2/catch.hpp>

#include "scene/builtin_volumes.hpp"

namespace cubesim::tb {
namespace {

Image mirrored(const Image& image) {
  Image mirror = image;
  const auto row = static_cast<std::ptrdiff_t>(image.size) * 3;
  for (int y = 0; y < image.size; ++y) {
    std::copy_n(image.rgb.begin() + y * row, row, mirror.rgb.end() - (y + 1) * row);
  }
  return mirror;
}

}  // namespace

Volume soft_phantom(glm::ivec3 size, glm::dvec3 spacing) {
  const Volume fine = make_builtin_volume("builtin:phantom:96");
  return volume_of(
      size,
      [&](glm::dvec3 at) {
        const glm::ivec3 centre((at + 0.5) / glm::dvec3(size) * 96.0);
        double sum = 0;
        for (int tap = 0; tap < 125; ++tap) {
          sum +=
              fine.at(centre.x + tap % 5 - 2, centre.y + tap / 5 % 5 - 2, centre.z + tap / 25 - 2);
        }
        return sum / 125;
      },
      spacing);
}

const Volume& phantom() {
  static const Volume volume = soft_phantom(glm::ivec3(96), glm::dvec3(1));
  return volume;
}

void check_agreement(const Volume& volume, const std::string& view, double limit) {
  const std::string how = "image.size=96 view.zoom=1.3 " + view;
  CAPTURE(how);
  const Image picture = render(volume, how);
  const Image reference = render(volume, how + " arch=raycast");
  CHECK(mean_difference(picture, reference) < limit);
  CHECK(mean_difference(mirrored(picture), reference) > 3 * limit);
}

}  // namespace cubesim::tb
