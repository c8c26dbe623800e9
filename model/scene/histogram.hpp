// Landmarks in a volume's values, from which the named transfer functions are drawn.
#pragma once

#include "scene/volume.hpp"

namespace cubesim {

/// In the file's units, in rising order.
struct Landmarks {
  double background;  ///< The mean of what lies below `object`.
  double object;      ///< Otsu's threshold between the background and the rest.
  double dense;       ///< Otsu's threshold within the rest.
  double top;         ///< The highest value, outliers aside.
};

Landmarks find_landmarks(const Volume& volume);

}  // namespace cubesim
