#include "io/volumes/png_reader.hpp"

#include <png.h>

#include <csetjmp>
#include <cstdio>
#include <new>

#include "base/buffer.hpp"
#include "base/memory_limit.hpp"
#include "io/input_file.hpp"
#include "io/volumes/picture_channel.hpp"
#include "io/volumes/piece_stream.hpp"

namespace cubesim::io {
namespace {

/// Palettes and samples of under 8 bits are expanded. No gamma is applied.
class PngPicture {
 public:
  explicit PngPicture(const std::filesystem::path& path) : file_(std::fopen(path.c_str(), "rb")) {
    const auto fail = [](png_structp png, const char* message) {
      *static_cast<std::string*>(png_get_error_ptr(png)) = message;
      png_longjmp(png, 1);
    };
    state_.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &error_, fail,
                                        [](png_structp, const char*) {});
    state_.info = png_create_info_struct(state_.png);
    if (state_.info == nullptr) throw std::bad_alloc();
    if (!file_) throw InputError("cannot open it");
    guarded(
        [](png_structp png, png_infop info, void* file) {
          png_init_io(png, static_cast<std::FILE*>(file));
          png_read_info(png, info);
          if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) png_set_palette_to_rgb(png);
          if (png_get_bit_depth(png, info) < 8) png_set_expand_gray_1_2_4_to_8(png);
          png_set_interlace_handling(png);
          png_read_update_info(png, info);
        },
        file_.get());
  }

  [[nodiscard]] std::int64_t width() const { return png_get_image_width(state_.png, state_.info); }
  [[nodiscard]] std::int64_t height() const {
    return png_get_image_height(state_.png, state_.info);
  }
  [[nodiscard]] int channels() const { return png_get_channels(state_.png, state_.info); }
  [[nodiscard]] int sample_bytes() const { return png_get_bit_depth(state_.png, state_.info) / 8; }
  /// A pixel's height over its width, or 0 if that is not stated.
  [[nodiscard]] double aspect() const {
    const double ratio = png_get_pixel_aspect_ratio(state_.png, state_.info);
    return ratio > 0 ? 1 / ratio : 0;
  }

  Buffer<std::byte> pixels() {
    const std::size_t row_bytes = png_get_rowbytes(state_.png, state_.info);
    require_memory(static_cast<double>(row_bytes * height()), "the picture");
    Buffer<std::byte> all(row_bytes * height());
    std::vector<png_bytep> rows(height());
    for (std::size_t y = 0; y < rows.size(); ++y)
      rows[y] = reinterpret_cast<png_bytep>(&all[y * row_bytes]);
    guarded(
        [](png_structp png, png_infop, void* starts) {
          png_read_image(png, static_cast<png_bytepp>(starts));
          png_read_end(png, nullptr);
        },
        static_cast<void*>(rows.data()));
    return all;
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  struct State {
    State() = default;
    State(const State&) = delete;
    State& operator=(const State&) = delete;
    ~State() { png_destroy_read_struct(&png, &info, nullptr); }

    png_structp png = nullptr;
    png_infop info = nullptr;
  };

  /// libpng leaves `step` by a long jump, so nothing in it may need a destructor.
  void guarded(void (*step)(png_structp, png_infop, void*), void* argument) {
    if (setjmp(png_jmpbuf(state_.png)) != 0) {
      if (std::feof(file_.get()) != 0) throw InputError("truncated: the picture has no end");
      throw InputError("not a usable PNG file: {}", error_);
    }
    step(state_.png, state_.info, argument);
  }

  std::unique_ptr<std::FILE, Close> file_;
  std::string error_;
  State state_;
};

class PngDecoder {
 public:
  PngDecoder(const std::filesystem::path& path, PictureChannel channel)
      : picture_(path), channel_(channel) {}

  std::span<const std::byte> next() {
    pixels_ = picture_.pixels();
    return channel_.keep(pixels_.span(), picture_.sample_bytes());
  }

 private:
  PngPicture picture_;
  PictureChannel channel_;
  Buffer<std::byte> pixels_;
};

}  // namespace

VolumeFile open_png(const std::filesystem::path& path, ComponentChoice& component) {
  const std::string start = read_start(path, 4096);
  const PngPicture picture(path);
  VolumeFile file;
  file.size = {picture.width(), picture.height(), 1};
  file.validate();
  file.type = &sample_type(picture.sample_bytes() == 2 ? "uint16" : "uint8");
  file.big_endian = true;
  file.unspaced_axes = "xyz";
  if (const double aspect = picture.aspect(); aspect != 0 && aspect != 1)
    file.set_spacing(1, aspect);
  if (start.find("acTL") < start.find("IDAT"))
    file.warnings.emplace_back("it is animated, and only its first picture is read");
  const PictureChannel channel(picture.channels(), picture.channels() < 3 ? 1 : 3, component,
                               file.warnings);
  file.open = [path, channel] { return std::make_unique<PieceStream<PngDecoder>>(path, channel); };
  return file;
}

}  // namespace cubesim::io
