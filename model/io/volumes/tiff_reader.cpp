#include "io/volumes/tiff_reader.hpp"

#include <tiff.h>

#include <bit>
#include <cmath>

#include "io/input_file.hpp"
#include "io/volumes/picture_channel.hpp"
#include "io/volumes/piece_stream.hpp"
#include "io/volumes/stored_axes.hpp"
#include "io/volumes/tiff_description.hpp"
#include "io/volumes/tiff_pages.hpp"

namespace cubesim::io {
namespace {

class TiffDecoder {
 public:
  TiffDecoder(const std::filesystem::path& path, TiffShape shape, std::vector<std::uint64_t> places,
              PictureChannel channel)
      : pages_(path), shape_(shape), places_(std::move(places)), channel_(channel) {}

  std::span<const std::byte> next() {
    pages_.go_to(places_.at(index_++));
    if (const TiffShape shape = pages_.shape(); shape != shape_) {
      throw InputError("slice {} has {} x {} x {} samples of {}, unlike the first", index_,
                       shape.width, shape.height, shape.channels, shape.type().name);
    }
    return channel_.keep(pages_.pixels(), shape_.type().bytes);
  }

 private:
  TiffPages pages_;
  TiffShape shape_;
  std::vector<std::uint64_t> places_;
  PictureChannel channel_;
  std::size_t index_ = 0;
};

/// Where each page is, but for thumbnails and masks.
std::vector<std::uint64_t> tiff_places(TiffPages& pages) {
  std::vector<std::uint64_t> places = {pages.place()};
  while (pages.advance()) {
    if ((pages.tag<std::uint32_t>(TIFFTAG_SUBFILETYPE, 0) &
         (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0)
      continue;
    if (std::ssize(places) == kMaxFrames)
      throw InputError("it is too large: it has more than {} pages", kMaxFrames);
    places.push_back(pages.place());
  }
  pages.go_to(places.front());
  return places;
}

/// Returns how many of the channels are colours.
int read_tiff_photometric(const TiffPages& pages, std::vector<std::string>& warnings) {
  if (const auto depth = pages.tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1); depth != 1) {
    throw InputError("its pages have an ImageDepth of {}; save it with a page for each slice",
                     depth);
  }
  if (const int turn = pages.tag<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
      turn != ORIENTATION_TOPLEFT) {
    warnings.push_back(
        fmt::format("its Orientation, {}, is not applied; rows are as they are stored", turn));
  }
  const int photometric = pages.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  if (photometric == PHOTOMETRIC_MINISWHITE)
    warnings.emplace_back(
        "it shows 0 as white, which is not applied; values are as they are stored");
  if (photometric == PHOTOMETRIC_PALETTE)
    warnings.emplace_back("its palette is not applied; values are as they are stored");
  return (photometric == PHOTOMETRIC_RGB || photometric == PHOTOMETRIC_YCBCR) &&
                 pages.shape().channels >= 3
             ? 3
             : 1;
}

/// With no distance between slices, the resolution can only give the shape of a pixel.
void take_plain_resolution(glm::dvec3 resolution, StatedGrid& grid, VolumeFile& file) {
  if (resolution.x <= 0 || resolution.y <= 0) return;
  if (resolution.x != resolution.y) grid.spacing.y = resolution.x / resolution.y;
  if (resolution.x == 1 || resolution.x == 72 || resolution.x == 96)
    return;  // What programs write by default.
  file.warnings.push_back(fmt::format(
      "its resolution, {:g} x {:g}, gives only the shape of a pixel, since it has none between "
      "slices; volume.spacing gives all three",
      resolution.x, resolution.y));
}

/// The channels with pages of their own count before those within a pixel.
PictureChannel pick_tiff_channel(const TiffDescription& stack, int samples, int colours,
                                 ComponentChoice& component, std::int64_t& paged,
                                 VolumeFile& file) {
  if (stack.channels == 1) return {samples, colours, component, file.warnings};
  const std::int64_t picked = component.among(stack.channels * samples, "channels");
  paged = picked / samples;
  return {samples, static_cast<int>(picked % samples)};
}

/// Past 4 GiB ImageJ describes only the first page, and the others' samples follow its own.
void open_imagej_run(const std::filesystem::path& path, const TiffPages& pages,
                     const TiffDescription& stack, std::int64_t channel, VolumeFile& file) {
  file.big_endian = pages.big_endian();
  const std::vector<StoredAxis> axes = {{StoredAxis::kX, file.size[0]},
                                        {StoredAxis::kY, file.size[1]},
                                        {StoredAxis::kComponent, stack.channels},
                                        {StoredAxis::kZ, file.size[2]},
                                        {StoredAxis::kTime, file.frames}};
  take_stored(file, axes, channel, [&](VolumeFile& all) {
    all.open = [part = DataPart{.path = path,
                                .bytes = all.bytes(),
                                .offset = pages.data_offset(),
                                .spare = readable_size(path)}] { return open_parts({part}); };
  });
}

VolumeFile open_tiff_pages(const std::filesystem::path& path, ComponentChoice& component,
                           bool in_folder) {
  const std::uint64_t file_bytes = readable_size(path);
  TiffPages pages(path);
  const std::vector<std::uint64_t> places = tiff_places(pages);
  const TiffShape shape = pages.shape();
  const glm::dvec3 resolution(pages.tag(TIFFTAG_XRESOLUTION, 0.0F),
                              pages.tag(TIFFTAG_YRESOLUTION, 0.0F), 0);
  TiffDescription stack(pages.tag<const char*>(TIFFTAG_IMAGEDESCRIPTION, ""), resolution,
                        shape.channels, std::ssize(places));
  if (in_folder && places.size() == 1 && stack.frames * stack.channels == 1) {
    stack.slices = 1;
  }

  if (constexpr int kMostSamples = 1024; shape.channels > kMostSamples) {
    throw InputError("it has {} samples a pixel, and may have {}", shape.channels, kMostSamples);
  }
  VolumeFile file;
  file.size = {shape.width, shape.height, stack.slices};
  file.frames = stack.frames;
  file.validate();
  file.type = &shape.type();
  file.big_endian = std::endian::native == std::endian::big;
  file.slope = stack.slope;
  file.intercept = stack.intercept;
  file.warnings = stack.warnings;
  if (stack.grid.spacing == glm::dvec3(0)) take_plain_resolution(resolution, stack.grid, file);
  stack.grid.apply(file);

  const bool plain =
      pages.tag<std::uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE) == COMPRESSION_NONE;
  if (plain &&
      std::uint64_t{shape.width} * shape.height * shape.channels * shape.bits / 8 > file_bytes) {
    throw InputError("truncated: it is too short for a page of {} x {}", shape.width, shape.height);
  }
  const bool run = stack.writer == "ImageJ" && places.size() == 1 && stack.planes() > 1 && plain &&
                   shape.channels == 1 && shape.bits == 8 * file.type->bytes;
  if (!run && (stack.planes() > std::ssize(places) ||
               (stack.planes() < std::ssize(places) && !stack.has_further_pages))) {
    throw InputError(
        "its {} description has {} slices, {} time steps and {} channels, and the file has {} "
        "pages",
        stack.writer, stack.slices, stack.frames, stack.channels, places.size());
  }
  std::int64_t paged = 0;
  const PictureChannel channel = pick_tiff_channel(
      stack, shape.channels, read_tiff_photometric(pages, file.warnings), component, paged, file);
  if (run) {
    open_imagej_run(path, pages, stack, paged, file);
    return file;
  }
  std::vector<std::uint64_t> taken;
  for (std::int64_t frame = 0; frame < stack.frames; ++frame) {
    for (std::int64_t slice = 0; slice < stack.slices; ++slice) {
      taken.push_back(places[stack.page_of(stack.plane_of(slice, frame, paged))]);
    }
  }
  file.open = [path, shape, taken, channel] {
    return std::make_unique<PieceStream<TiffDecoder>>(path, shape, taken, channel);
  };
  return file;
}

}  // namespace

VolumeFile open_tiff(const std::filesystem::path& path, ComponentChoice& component) {
  return open_tiff_pages(path, component, false);
}

VolumeFile open_tiff_slice(const std::filesystem::path& path, ComponentChoice& component) {
  return open_tiff_pages(path, component, true);
}

bool is_tiff_slice(const std::filesystem::path& path) {
  readable_size(path);
  TiffPages pages(path);
  return tiff_places(pages).size() == 1;
}

}  // namespace cubesim::io
