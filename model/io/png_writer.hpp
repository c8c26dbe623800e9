// PNG, through libpng.
#pragma once

#include <span>
#include <string>

#include "scene/image.hpp"

namespace cubesim::io {

std::string encode_png(const Image& image);
/// Pictures of one size, side by side, in whole rows.
std::string encode_png(std::span<const Image> images, int columns);

}  // namespace cubesim::io
