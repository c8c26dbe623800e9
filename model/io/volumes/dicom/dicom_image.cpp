#include "io/volumes/dicom/dicom_image.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/dicom/dicom_attributes.hpp"
#include "io/volumes/dicom/gdcm_process.hpp"
#include "io/volumes/volume_file.hpp"
#include "scene/volume.hpp"

namespace cubesim::io {
namespace dicom {
namespace {

constexpr double kWordValues = 65536;

/// Older files have no preamble. They start with two short attributes of group 2 or 8.
bool starts_with_attributes(std::string_view start) {
  const auto word = [&](std::size_t at) {
    if (at + 2 > start.size()) return -1;
    return static_cast<unsigned char>(start[at]) | static_cast<unsigned char>(start[at + 1]) << 8;
  };
  if (word(6) < 0 || (word(0) != 2 && word(0) != 8)) return false;
  const bool explicit_vr = start[4] >= 'A' && start[4] <= 'Z' && start[5] >= 'A' && start[5] <= 'Z';
  if (!explicit_vr && word(6) != 0) return false;
  const std::size_t second = 8 + word(explicit_vr ? 6 : 4);
  constexpr int kEarlyElements = 0x100;
  return word(second) == word(0) && word(2) < word(second + 2) && word(second + 2) < kEarlyElements;
}

int whole_number(const Attributes& file, const Tag& tag, int otherwise) {
  const double value = file.number(tag, otherwise);
  if (value < 0 || value > kMaxFrames || value != std::floor(value))
    throw InputError("{} is {}, and may be 0 to {}", tag.name, value, kMaxFrames);
  return static_cast<int>(value);
}

DicomLayout layout_of(const Attributes& file) {
  DicomLayout layout;
  layout.size = {whole_number(file, kColumns, 0), whole_number(file, kRows, 0),
                 std::max(whole_number(file, kNumberOfFrames, 1), 1)};
  check_volume_size({layout.size.x, layout.size.y, 1});
  const int allocated = whole_number(file, kBitsAllocated, 0);
  const bool floats = file.has(kFloatPixels);
  if (floats ? allocated != 32 && allocated != 64
             : allocated != 8 && allocated != 16 && allocated != 32) {
    throw InputError("its samples have {} bits, and may have {}", allocated,
                     floats ? "32 or 64" : "8, 16 or 32");
  }
  layout.is_signed = file.number(kPixelRepresentation, 0) != 0;
  const char* integer = layout.is_signed ? "int" : "uint";
  layout.type = &sample_type(fmt::format("{}{}", floats ? "float" : integer, allocated));
  const int stored = whole_number(file, kBitsStored, allocated);
  layout.bits = floats || stored == 0 ? allocated : std::min(stored, allocated);
  layout.big_endian = file.has(kBigEndian);
  if (file.has(kPixelOffset)) layout.offset = file.number(kPixelOffset, 0);
  // A compressed stream holds the values alone, wherever they lay in their samples.
  if (const int high = whole_number(file, kHighBit, 0); file.has(kPixelLength) && high < allocated)
    layout.low_bit = std::max(high + 1 - layout.bits, 0);
  return layout;
}

void check_pixel_length(DicomImage& image, const Attributes& file) {
  if (file.has(kFault)) throw InputError("{}", file.text(kFault));
  if (!file.has(kPixelLength)) return;
  const DicomLayout& layout = image.layout;
  const auto length = static_cast<std::size_t>(file.number(kPixelLength, 0));
  const std::string both =
      fmt::format("it has {} bytes of pixels, where Columns, Rows and NumberOfFrames call for {}",
                  length, layout.bytes());
  if (length < layout.bytes()) throw InputError("truncated or damaged: {}", both);
  if (length > layout.bytes() + 1) image.warnings.insert(both + "; the rest is left out");
}

/// Whether such an attribute has a sign depends on the pixels, whatever the file says of it.
double as_stored(double value, const DicomLayout& layout) {
  if (layout.is_signed) return value >= kWordValues / 2 ? value - kWordValues : value;
  return value < 0 ? value + kWordValues : value;
}

void read_lut(DicomImage& image, const Attributes& file) {
  const std::vector<double> descriptor = file.numbers(kLutDescriptor, 3);
  if (descriptor.empty()) return;
  const double stated = descriptor[0] > 0 ? descriptor[0] : descriptor[0] + kWordValues;
  const auto entries = static_cast<std::size_t>(std::clamp(stated, 1.0, kWordValues));
  image.lut_start = as_stored(descriptor[1], image.layout);
  image.lut = file.numbers(kLutData);
  if (descriptor[2] == 8 && image.lut.size() < entries) {
    for (const double pair : std::exchange(image.lut, {}))
      image.lut.insert(image.lut.end(), {std::fmod(pair, 256), std::floor(pair / 256)});
  }
  if (image.lut.size() < entries) {
    throw InputError("its modality LUT has {} entries, and LUTDescriptor says {}", image.lut.size(),
                     entries);
  }
  image.lut.resize(entries);
}

/// Padding of 0 or less is already as low as air, and keeps its value.
void read_padding(DicomImage& image, const Attributes& file) {
  const std::optional<double> value = file.hint(kPixelPaddingValue);
  if (!value) return;
  const DicomLayout& layout = image.layout;
  const double one = as_stored(*value, layout);
  const double other = as_stored(file.hint(kPixelPaddingRangeLimit).value_or(*value), layout);
  const glm::dvec2 range(std::min(one, other), std::max(one, other));
  const bool can_occur = range.x < std::exp2(layout.bits - (layout.is_signed ? 1 : 0));
  const bool low =
      range.x <= 0 && !image.inverted && image.lut.empty() && image.slices[0].slope > 0;
  if (!can_occur || low) return;
  image.padding = range;
  image.warnings.insert(fmt::format(
      "pixels with its PixelPaddingValue, {}, are outside the scan and take its lowest value",
      one));
}

void identify(DicomImage& image, const Attributes& file) {
  image.series = file.text(kSeriesInstanceUid);
  image.instance = file.text(kSopInstanceUid);
  image.concatenation = file.text(kConcatenationUid);
  image.description = "series";
  for (const Tag& tag : {kSeriesNumber, kModality, kSeriesDescription}) {
    if (file.has(tag)) image.description += " " + valid_utf8(std::string(file.text(tag)));
  }
}

void describe(DicomImage& image, std::vector<Attributes> sets) {
  const Attributes file = std::move(sets.front());
  sets.erase(sets.begin());
  identify(image, file);
  const std::string_view photometric = file.text(kPhotometricInterpretation);
  image.colour = file.number(kSamplesPerPixel, 1) > 1 || photometric == "PALETTE COLOR";
  if (image.colour) throw InputError("it is in colour, and a volume is not");
  image.layout = layout_of(file);
  check_pixel_length(image, file);
  if (image.layout.big_endian && image.layout.type->bytes == 4) {
    image.warnings.insert(
        "programs write 32-bit big-endian samples in two word orders; the one that gives smoother "
        "values is taken");
  }
  image.inverted = photometric == "MONOCHROME1";
  if (image.inverted) {
    image.warnings.insert(
        "it is MONOCHROME1, where the lowest value is white, so its values are turned over within "
        "their range");
  }
  read_lut(image, file);
  image.slices = slices_of(file, std::move(sets), image.layout.size, image.warnings);
  read_padding(image, file);
}

/// False if the file is no image.
bool take_answer(DicomImage& image, const GdcmAnswer& answer, double bytes) {
  image.fault = answer.fault;
  if (!image.fault.empty()) {
    const GdcmAnswer start = ask_gdcm(&GdcmPlugin::identity, {&image.path, 1}, bytes).front();
    identify(image, Attributes::parse(start.bytes).front());
    return true;
  }
  if (answer.bytes.empty()) return false;
  try {
    describe(image, Attributes::parse(answer.bytes));
  } catch (const InputError& error) {
    image.fault = error.what();
  }
  return true;
}

}  // namespace
}  // namespace dicom

bool is_dicom(const std::filesystem::path& path) {
  constexpr std::size_t kPreamble = 128;
  std::error_code error;
  if (!is_regular_file(path, error)) return false;
  const std::string start = read_start(path, kPreamble + 4);
  return lower_case(path.extension().string()) == ".dcm" ||
         (start.size() > kPreamble && start.substr(kPreamble) == "DICM") ||
         dicom::starts_with_attributes(start);
}

std::vector<DicomImage> read_dicom_headers(const std::vector<std::filesystem::path>& paths,
                                           const std::filesystem::path& folder) {
  constexpr std::size_t kFilesAProcess = 256;
  const auto name_of = [&](const std::filesystem::path& path) {
    return (folder.empty() ? path.filename() : path.lexically_relative(folder)).string();
  };
  std::vector<DicomImage> images;
  for (std::size_t first = 0; first < paths.size(); first += kFilesAProcess) {
    const auto some =
        std::span(paths).subspan(first, std::min(kFilesAProcess, paths.size() - first));
    double largest = 0;
    for (const std::filesystem::path& path : some) {
      largest = std::max<double>(largest,
                                 naming_file(name_of(path), [&] { return readable_size(path); }));
    }
    const std::vector<dicom::GdcmAnswer> answers =
        dicom::ask_gdcm(&GdcmPlugin::header, some, largest);
    for (std::size_t index = 0; index < some.size(); ++index) {
      DicomImage image;
      image.path = some[index];
      image.name = name_of(image.path);
      if (dicom::take_answer(image, answers[index], largest)) images.push_back(std::move(image));
    }
  }
  return images;
}

}  // namespace cubesim::io
