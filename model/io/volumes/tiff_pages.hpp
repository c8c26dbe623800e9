// The pages of a TIFF file, through libtiff.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/buffer.hpp"
#include "io/sample_type.hpp"

struct tiff;

namespace cubesim::io {

/// What the pages of a stack must share.
struct TiffShape {
  bool operator==(const TiffShape&) const = default;
  /// Samples of other widths than a type's, such as 1 or 12 bits, are unpacked into the next.
  [[nodiscard]] const SampleType& type() const;
  [[nodiscard]] std::uint64_t bytes() const { return type().bytes * width * height * channels; }

  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint16_t channels = 1;
  std::uint16_t bits = 1;
  std::uint16_t format = 1;
};

/// Stands on one page at a time, from the first. Errors are InputErrors.
class TiffPages {
 public:
  explicit TiffPages(const std::filesystem::path& path);
  TiffPages(const TiffPages&) = delete;
  TiffPages& operator=(const TiffPages&) = delete;

  /// False after the last page.
  bool advance();
  [[nodiscard]] std::uint64_t place() const;
  void go_to(std::uint64_t place);

  [[nodiscard]] TiffShape shape() const;
  /// A tag's value, or else `otherwise`. T must be the type that libtiff gives that tag.
  template <class T>
  [[nodiscard]] T tag(std::uint32_t number, T otherwise) const {
    read_tag(number, static_cast<void*>(&otherwise));
    return otherwise;
  }
  [[nodiscard]] bool big_endian() const;
  /// Where the page's first strip starts.
  [[nodiscard]] std::uint64_t data_offset() const;
  /// With the channels side by side, in this computer's byte order. Lasts until the next call.
  std::span<std::byte> pixels();

 private:
  /// A strip or a tile: its first pixel and channel, and its size.
  struct Block {
    std::uint32_t x, y, channel;
    std::uint32_t width, height, channels;
  };

  void read_tag(std::uint32_t number, void* value) const;
  void read_block(const TiffShape& page, const Block& block);
  [[noreturn]] void fail() const;

  std::string error_;  ///< The first that libtiff has reported.
  std::unique_ptr<tiff, void (*)(tiff*)> file_;
  Buffer<std::byte> pixels_;
  Buffer<std::byte> block_;
};

}  // namespace cubesim::io
