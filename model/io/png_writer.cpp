#include "io/png_writer.hpp"

#include <png.h>

#include "base/error.hpp"

namespace cubesim::io {
namespace {

std::string encode(const std::uint8_t* rgb, std::size_t width, std::size_t height) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = static_cast<png_uint_32>(width);
  png.height = static_cast<png_uint_32>(height);
  png.format = PNG_FORMAT_RGB;
  png.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, rgb, 0, nullptr) == 0) {
    throw RunError("cannot encode the picture: {}", static_cast<const char*>(png.message));
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace

std::string encode_png(const Image& image) {
  return encode(image.rgb.data(), image.size, image.size);
}

std::string encode_png(std::span<const Image> images, int columns) {
  const auto side = static_cast<std::size_t>(images.front().size);
  std::vector<std::uint8_t> rgb(images.size() * side * side * 3);
  for (std::size_t index = 0; index < images.size(); ++index) {
    for (std::size_t y = 0; y < side; ++y) {
      std::copy_n(&images[index].rgb[3 * side * y], 3 * side,
                  &rgb[3 * side * ((index / columns * side + y) * columns + index % columns)]);
    }
  }
  return encode(rgb.data(), side * columns, side * (images.size() / columns));
}

}  // namespace cubesim::io
