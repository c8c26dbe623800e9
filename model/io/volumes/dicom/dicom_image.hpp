// What the header of one DICOM file says.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/sample_type.hpp"
#include "io/volumes/dicom/dicom_slice.hpp"

namespace cubesim::io {

/// How the pixels are stored.
struct DicomLayout {
  [[nodiscard]] std::size_t frame_bytes() const { return type->bytes * size.x * size.y; }
  [[nodiscard]] std::size_t bytes() const { return frame_bytes() * size.z; }

  glm::i64vec3 size{1};  ///< Columns, rows and frames.
  const SampleType* type = nullptr;
  bool is_signed = false;
  int bits = 0;     ///< Those of a sample that hold its value.
  int low_bit = 0;  ///< The first of them.
  bool big_endian = false;
  /// Where they start, if they can be read from the file as they are.
  std::optional<std::uint64_t> offset;
};

struct DicomImage {
  std::filesystem::path path;
  std::string name;  ///< For messages.
  std::string series;
  std::string description;  ///< Of the series, for a person.
  std::string instance;
  std::string concatenation;  ///< Shared by the files that one multi-frame image was cut into.
  /// Why it cannot be part of a volume. That matters only if its series is read.
  std::string fault;
  std::set<std::string> warnings;

  DicomLayout layout;
  bool colour = false;
  bool inverted = false;    ///< MONOCHROME1: the lowest value is the brightest.
  std::vector<double> lut;  ///< The modality LUT, from the stored value `lut_start`.
  double lut_start = 0;
  /// The least and the greatest stored value that mean "outside the scan", if those would show.
  std::optional<glm::dvec2> padding;
  std::vector<dicom::Slice> slices;
};

/// By the mark in its preamble, by its first attributes, or by its extension.
bool is_dicom(const std::filesystem::path& path);

/// Leaves out what is no image, such as an index or a report. Names are relative to `folder`.
std::vector<DicomImage> read_dicom_headers(const std::vector<std::filesystem::path>& paths,
                                           const std::filesystem::path& folder = {});

}  // namespace cubesim::io
