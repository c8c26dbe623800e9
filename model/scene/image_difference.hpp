// How far two pictures of one size are apart.
#pragma once

#include <cstdlib>

#include "scene/image.hpp"

namespace cubesim {

/// In levels of 255, of red, green and blue alike.
struct ImageDifference {
  ImageDifference(const Image& a, const Image& b) {
    double sum = 0;
    double lit = 0;
    for (std::size_t index = 0; index < a.rgb.size(); ++index) {
      const int apart = std::abs(a.rgb[index] - b.rgb[index]);
      sum += apart;
      worst = std::max(worst, apart);
      lit += a.rgb[index] != 0 || b.rgb[index] != 0 ? 1 : 0;
    }
    mean_of_lit = sum / std::max(lit, 1.0);
    mean = sum / static_cast<double>(a.rgb.size());
  }

  double mean_of_lit;  ///< Without what is black in both.
  double mean;
  int worst = 0;
};

inline Image difference_picture(const Image& a, const Image& b, int gain) {
  Image picture(a.size);
  for (std::size_t index = 0; index < a.rgb.size(); ++index) {
    picture.rgb[index] =
        static_cast<std::uint8_t>(std::min(gain * std::abs(a.rgb[index] - b.rgb[index]), 255));
  }
  return picture;
}

}  // namespace cubesim
