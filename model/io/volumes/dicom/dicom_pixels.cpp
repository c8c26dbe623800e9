#include "io/volumes/dicom/dicom_pixels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <fstream>

#include "base/memory_limit.hpp"
#include "io/input_file.hpp"
#include "io/volumes/dicom/gdcm_process.hpp"

namespace cubesim::io::dicom {
namespace {

template <class Word, class Change>
void change_words(std::string& samples, Change change) {
  for (std::size_t at = 0; at + sizeof(Word) <= samples.size(); at += sizeof(Word)) {
    Word word;
    std::memcpy(&word, &samples[at], sizeof word);
    word = static_cast<Word>(change(word));
    std::memcpy(&samples[at], &word, sizeof word);
  }
}

/// The other bits may hold an overlay, or need not repeat the sign.
template <class Word>
void keep_stored_bits(std::string& samples, const DicomLayout& layout) {
  const std::uint32_t mask = (1U << layout.bits) - 1;
  const std::uint32_t sign = layout.is_signed ? 1U << (layout.bits - 1) : 0;
  const int shift = layout.low_bit;
  change_words<Word>(samples,
                     [=](std::uint32_t word) { return ((word >> shift & mask) ^ sign) - sign; });
}

/// The standard puts a sample's low 16 bits first even in a big-endian file, and GDCM reads it so.
/// Other programs put them last. The wrong order makes noise of the high bits.
void settle_word_order(std::string& samples) {
  std::array<double, 2> roughness{};
  std::uint32_t last = 0;
  change_words<std::uint32_t>(samples, [&](std::uint32_t word) {
    for (const int swapped : {0, 1}) {
      const auto change =
          static_cast<std::int32_t>(std::rotl(word, 16 * swapped) - std::rotl(last, 16 * swapped));
      roughness[swapped] += std::abs(static_cast<double>(change));
    }
    return last = word;
  });
  if (roughness[1] < roughness[0])
    change_words<std::uint32_t>(samples, [](std::uint32_t word) { return std::rotl(word, 16); });
}

bool is_stored_plainly(const DicomImage& image) {
  return image.layout.offset && std::endian::native == std::endian::little;
}

}  // namespace

PixelReader::PixelReader(std::vector<const Slice*> slices) : slices_(std::move(slices)) {
  for (std::size_t index = 0; index < slices_.size(); ++index)
    last_use_[slices_[index]->image] = index;
}

std::string PixelReader::samples(std::size_t index) {
  const Slice& slice = *slices_.at(index);
  const DicomImage& image = *slice.image;
  const DicomLayout& layout = image.layout;
  const std::size_t width = layout.type->bytes;
  const std::size_t row = layout.size.x * width;
  const std::size_t start = slice.frame * layout.frame_bytes() + slice.corner.y * row;
  std::string rows(slice.size.y * row, '\0');
  if (is_stored_plainly(image)) {
    std::ifstream file(image.path, std::ios::binary);
    file.seekg(static_cast<std::streamoff>(layout.offset.value_or(0) + start));
    if (!file.read(rows.data(), std::ssize(rows)))
      throw InputError("{}: its pixels can no longer be read", image.name);
  } else {
    if (!decoded_.contains(&image)) decode_from(index);
    decoded_.at(&image).copy(rows.data(), rows.size(), start);
  }
  if (const std::size_t part = slice.size.x * width; part < row) {
    for (std::int64_t y = 0; y < slice.size.y; ++y)
      std::memmove(&rows[y * part], &rows[y * row + slice.corner.x * width], part);
    rows.resize(slice.size.y * part);
  }
  if (layout.bits < static_cast<int>(8 * width)) {
    if (width == 1) keep_stored_bits<std::uint8_t>(rows, layout);
    if (width == 2) keep_stored_bits<std::uint16_t>(rows, layout);
    if (width == 4) keep_stored_bits<std::uint32_t>(rows, layout);
  }
  return rows;
}

void PixelReader::decode_from(std::size_t index) {
  constexpr double kBytesAProcess = 16e6;
  std::erase_if(decoded_, [&](const auto& file) { return last_use_.at(file.first) + 1 < index; });
  std::vector<const DicomImage*> images;
  std::vector<std::filesystem::path> paths;
  double bytes = 0;
  for (; index < slices_.size() && bytes < kBytesAProcess; ++index) {
    const DicomImage& image = *slices_[index]->image;
    if (is_stored_plainly(image) || !decoded_.try_emplace(&image).second) continue;
    images.push_back(&image);
    paths.push_back(image.path);
    naming_file(image.name, [&] {
      require_memory(2 * static_cast<double>(image.layout.bytes()), "its pixels");
      bytes += static_cast<double>(image.layout.bytes() + readable_size(image.path));
    });
  }
  std::vector<GdcmAnswer> answers = ask_gdcm(&GdcmPlugin::pixels, paths, bytes);
  for (std::size_t file = 0; file < images.size(); ++file) {
    const DicomImage& image = *images[file];
    GdcmAnswer& answer = answers[file];
    if (!answer.fault.empty()) throw InputError("{}: {}", image.name, answer.fault);
    if (answer.bytes.size() < image.layout.bytes()) {
      throw InputError("{}: truncated: it lacks some of its {} bytes of pixels", image.name,
                       image.layout.bytes());
    }
    if (image.layout.big_endian && image.layout.type->bytes == 4) settle_word_order(answer.bytes);
    decoded_[&image] = std::move(answer.bytes);
  }
}

}  // namespace cubesim::io::dicom
