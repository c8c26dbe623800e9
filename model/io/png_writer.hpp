// PNG, through libpng.
#pragma once

#include <string>

#include "scene/image.hpp"

namespace cubesim::io {

std::string encode_png(const Image& image);

}  // namespace cubesim::io
