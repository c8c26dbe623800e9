#include "io/volumes/tiff_pages.hpp"

#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

int note_tiff_error(TIFF* /*file*/, void* first, const char* /*module*/, const char* format,
                    va_list arguments) {
  std::array<char, 256> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  if (auto* error = static_cast<std::string*>(first); error != nullptr && error->empty()) {
    *error = valid_utf8(replace_all(text.data(), "\n", " "));
  }
  return 1;
}

/// Bits run from the highest of each byte.
std::uint16_t packed_sample(const std::byte* row, std::size_t index, int bits) {
  unsigned sample = 0;
  for (std::size_t bit = index * bits; bit < (index + 1) * bits; ++bit) {
    sample = sample << 1 | (std::to_integer<unsigned>(row[bit / 8]) >> (7 - bit % 8) & 1);
  }
  return static_cast<std::uint16_t>(sample);
}

void reserve_tiff_bytes(Buffer<std::byte>& buffer, std::uint64_t bytes) {
  if (buffer.size() >= bytes) return;
  require_memory(static_cast<double>(bytes), "a page");
  buffer = Buffer<std::byte>(bytes);
}

}  // namespace

const SampleType& TiffShape::type() const {
  const bool whole = bits == 8 || bits == 16 || bits == 32 || bits == 64;
  if (format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID) {
    if (whole) return sample_type(fmt::format("uint{}", bits));
    if (bits > 0 && bits < 16) return sample_type(bits < 8 ? "uint8" : "uint16");
  }
  if (format == SAMPLEFORMAT_INT && whole) return sample_type(fmt::format("int{}", bits));
  if (format == SAMPLEFORMAT_IEEEFP && whole && bits > 8)
    return sample_type(fmt::format("float{}", bits));
  throw InputError(
      "its samples have {} bits and SampleFormat {}, and must be integers or floats of 8, 16, 32 "
      "or 64",
      bits, format);
}

TiffPages::TiffPages(const std::filesystem::path& path) : file_(nullptr, TIFFClose) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
      TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), note_tiff_error, &error_);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), note_tiff_error, nullptr);
  // Not mapped, so that a file that shrinks is an error and not a signal.
  file_.reset(TIFFOpenExt(path.c_str(), "rm", options.get()));
  if (!file_) fail();
}

void TiffPages::fail() const {
  throw InputError("not a usable TIFF file: {}",
                   error_.empty() ? "it is truncated or damaged" : error_);
}

bool TiffPages::advance() {
  if (TIFFLastDirectory(file_.get()) != 0) return false;
  error_.clear();
  if (TIFFReadDirectory(file_.get()) == 0) fail();
  return true;
}

std::uint64_t TiffPages::place() const {
  return TIFFCurrentDirOffset(file_.get());
}

void TiffPages::go_to(std::uint64_t place) {
  error_.clear();
  if (place != this->place() && TIFFSetSubDirectory(file_.get(), place) == 0) fail();
}

void TiffPages::read_tag(std::uint32_t number, void* value) const {
  TIFFGetField(file_.get(), number, value);
}

TiffShape TiffPages::shape() const {
  return {tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH, 0), tag<std::uint32_t>(TIFFTAG_IMAGELENGTH, 0),
          tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1),
          tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1),
          tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT)};
}

bool TiffPages::big_endian() const {
  return TIFFIsBigEndian(file_.get()) != 0;
}

std::uint64_t TiffPages::data_offset() const {
  return TIFFGetStrileOffset(file_.get(), 0);
}

std::span<std::byte> TiffPages::pixels() {
  const TiffShape page = shape();
  if (tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) == PHOTOMETRIC_YCBCR) {
    if (tag<std::uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE) != COMPRESSION_JPEG) {
      throw InputError("its colours are YCbCr, which is read only with JPEG compression");
    }
    TIFFSetField(file_.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  }
  const bool planes =
      tag<std::uint16_t>(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_SEPARATE;
  Block block{0, 0, 0, page.width, page.height, planes ? 1U : page.channels};
  if (TIFFIsTiled(file_.get()) != 0) {
    block.width = tag<std::uint32_t>(TIFFTAG_TILEWIDTH, 0);
    block.height = tag<std::uint32_t>(TIFFTAG_TILELENGTH, 0);
  } else {
    block.height = std::min(tag(TIFFTAG_ROWSPERSTRIP, page.height), page.height);
  }
  constexpr double kAnyTile = 64 << 20;
  const double block_bytes =
      1.0 * block.width * block.height * block.channels * static_cast<double>(page.type().bytes);
  if (block_bytes == 0 || block_bytes > std::max(4 * static_cast<double>(page.bytes()), kAnyTile)) {
    throw InputError("its strips or tiles of {} x {} do not suit a page of {} x {}", block.width,
                     block.height, page.width, page.height);
  }
  reserve_tiff_bytes(pixels_, page.bytes());
  reserve_tiff_bytes(block_, static_cast<std::uint64_t>(block_bytes));
  for (block.channel = 0; block.channel < page.channels; block.channel += block.channels) {
    for (block.y = 0; block.y < page.height; block.y += block.height) {
      for (block.x = 0; block.x < page.width; block.x += block.width) read_block(page, block);
    }
  }
  return pixels_.span().first(page.bytes());
}

void TiffPages::read_block(const TiffShape& page, const Block& block) {
  TIFF* file = file_.get();
  const bool tiled = TIFFIsTiled(file) != 0;
  const std::size_t rows = std::min(block.height, page.height - block.y);
  const std::size_t row_bytes = (std::size_t{block.width} * block.channels * page.bits + 7) / 8;
  const auto wanted = static_cast<tmsize_t>(row_bytes * (tiled ? block.height : rows));
  const auto plane = static_cast<std::uint16_t>(block.channel);
  error_.clear();
  const tmsize_t found =
      tiled ? TIFFReadEncodedTile(file, TIFFComputeTile(file, block.x, block.y, 0, plane),
                                  block_.data(), wanted)
            : TIFFReadEncodedStrip(file, TIFFComputeStrip(file, block.y, plane), block_.data(),
                                   wanted);
  if (found != wanted) fail();

  const std::size_t width = page.type().bytes;
  const std::size_t samples =
      std::size_t{std::min(block.width, page.width - block.x)} * block.channels;
  const std::size_t step = width * page.channels / block.channels;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::byte* from = &block_[row * row_bytes];
    std::byte* to =
        &pixels_[(((block.y + row) * page.width + block.x) * page.channels + block.channel) *
                 width];
    if (page.bits == 8 * step) {
      std::memcpy(to, from, samples * width);
      continue;
    }
    for (std::size_t index = 0; index < samples; ++index, to += step) {
      if (page.bits == 8 * width) {
        std::memcpy(to, from + index * width, width);
      } else if (const std::uint16_t sample = packed_sample(from, index, page.bits); width == 1) {
        *to = static_cast<std::byte>(sample);
      } else {
        std::memcpy(to, &sample, sizeof sample);
      }
    }
  }
}

}  // namespace cubesim::io
