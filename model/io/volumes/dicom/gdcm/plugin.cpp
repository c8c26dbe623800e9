#include "io/volumes/dicom/gdcm/plugin.hpp"

#include <gdcmImageHelper.h>
#include <gdcmImageReader.h>
#include <gdcmStringFilter.h>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/dicom/dicom_image.hpp"
#include "scene/volume.hpp"

namespace cubesim::io {
namespace {

namespace fs = std::filesystem;

void read_image(gdcm::ImageReader& reader, const fs::path& path) {
  gdcm::ImageHelper::SetForcePixelSpacing(true);
  gdcm::ImageHelper::SetForceRescaleInterceptSlope(true);
  reader.SetFileName(path.c_str());
  if (!reader.Read()) throw InputError("truncated or damaged: its image cannot be read");
}

std::string text_at(const gdcm::File& file, const gdcm::Tag& tag) {
  gdcm::StringFilter filter;
  filter.SetFile(file);
  const std::string padded = filter.ToString(tag);
  return std::string(trim(padded.substr(0, padded.find('\0'))));
}

std::size_t dicom_type_index(const gdcm::PixelFormat& format) {
  using Format = gdcm::PixelFormat;
  static const std::map<Format::ScalarType, const char*> names = {
      {Format::UINT8, "uint8"},     {Format::INT8, "int8"},      {Format::UINT16, "uint16"},
      {Format::INT16, "int16"},     {Format::UINT32, "uint32"},  {Format::INT32, "int32"},
      {Format::FLOAT32, "float32"}, {Format::FLOAT64, "float64"}};
  const auto found = names.find(format.GetScalarType());
  if (found == names.end()) {
    throw InputError("its samples have {} bits, and may have 8, 16 or 32",
                     format.GetBitsAllocated());
  }
  return &sample_type(found->second) - sample_types().data();
}

/// GDCM reads a number as far as it can, and takes a default for the rest.
void check_decimals(const gdcm::File& file) {
  for (const auto& [name, tag] : {std::pair{"PixelSpacing", gdcm::Tag(0x28, 0x30)},
                                  {"ImagePositionPatient", {0x20, 0x32}},
                                  {"ImageOrientationPatient", {0x20, 0x37}},
                                  {"RescaleIntercept", {0x28, 0x1052}},
                                  {"RescaleSlope", {0x28, 0x1053}}}) {
    for (const std::string& word : split(text_at(file, tag), "\\")) {
      if (word.empty() || std::isfinite(parse_number<double>(word).value_or(NAN))) continue;
      throw InputError("{}: '{}' is not a number; decimals take a point, not a comma", name, word);
    }
  }
}

/// GDCM fills in what a file lacks of its pixels.
void check_whole(const fs::path& path, const gdcm::Image& image, std::size_t bytes) {
  const gdcm::Tag pixels(0x7fe0, 0x10);
  gdcm::Reader header;
  header.SetFileName(path.c_str());
  header.ReadUpToTag(pixels, {pixels});
  const gdcm::TransferSyntax& syntax = image.GetTransferSyntax();
  const gdcm::ByteValue* native = image.GetDataElement().GetByteValue();
  const std::string content = read_start(path, readable_size(path));
  const std::size_t start = std::min(header.GetStreamCurrentPosition(), content.size());
  const bool whole =
      native == nullptr
          ? content.find("\xfe\xff\xdd\xe0", start) != std::string::npos
          : native->GetLength() >= bytes && (syntax.IsEncoded() || content.size() - start >= bytes);
  if (!whole) throw InputError("truncated: it lacks some of its {} bytes of pixels", bytes);
}

Child::Parts describe_dicom(const fs::path& path) {
  gdcm::Reader start;
  start.SetFileName(path.c_str());
  if (start.ReadUpToTag({0x8, 0x18})) {
    gdcm::MediaStorage kind;
    kind.SetFromFile(start.GetFile());
    if (!kind.IsUndefined() && !gdcm::MediaStorage::IsImage(kind)) return {};
  }
  gdcm::ImageReader reader;
  read_image(reader, path);
  const gdcm::Image& image = reader.GetImage();
  const gdcm::File& file = reader.GetFile();
  check_decimals(file);
  const glm::dvec3 across = glm::make_vec3(image.GetDirectionCosines());
  const glm::dvec3 down = glm::make_vec3(image.GetDirectionCosines() + 3);
  const bool palette =
      image.GetPhotometricInterpretation() == gdcm::PhotometricInterpretation::PALETTE_COLOR;
  const DicomLayout layout{{image.GetColumns(), image.GetRows(),
                            image.GetNumberOfDimensions() > 2 ? image.GetDimension(2) : 1},
                           dicom_type_index(image.GetPixelFormat()),
                           palette ? 3 : image.GetPixelFormat().GetSamplesPerPixel(),
                           !text_at(file, {0x20, 0x32}).empty() ||
                               file.GetDataSet().FindDataElement(gdcm::Tag(0x5200, 0x9230)),
                           glm::make_vec3(image.GetOrigin()),
                           {across * image.GetSpacing(0), down * image.GetSpacing(1),
                            glm::cross(across, down) * image.GetSpacing(2)},
                           image.GetSlope(),
                           image.GetIntercept(),
                           parse_number<int>(text_at(file, {0x20, 0x13})).value_or(0)};
  check_volume_size({layout.size.x, layout.size.y, layout.size.z});
  check_whole(path, image, layout.bytes());
  return {text_at(file, {0x20, 0xe}), {reinterpret_cast<const char*>(&layout), sizeof layout}};
}

std::string dicom_samples(const fs::path& path, std::size_t bytes) {
  gdcm::ImageReader reader;
  read_image(reader, path);
  std::string samples(bytes, '\0');
  if (reader.GetImage().GetBufferLength() != bytes ||
      !reader.GetImage().GetBuffer(samples.data())) {
    throw InputError("its pixels are damaged, or GDCM lacks their compression");
  }
  return samples;
}

}  // namespace
}  // namespace cubesim::io

cubesim::io::GdcmPlugin cubesim_gdcm_plugin() {
  return {cubesim::io::describe_dicom, cubesim::io::dicom_samples};
}
