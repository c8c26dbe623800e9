// One DICOM file, through GDCM. On a damaged file GDCM may abort, or allocate whatever a length
// says, so it runs in a process of its own.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <filesystem>
#include <string>
#include <vector>

#include "io/sample_type.hpp"

namespace cubesim::io {

/// Plain data, so that it can come through a pipe.
struct DicomLayout {
  [[nodiscard]] const SampleType& type() const { return sample_types().at(type_index); }
  [[nodiscard]] std::size_t bytes() const { return type().bytes * size.x * size.y * size.z; }

  glm::i64vec3 size;  ///< Columns, rows and frames.
  std::size_t type_index;
  int channels;
  bool positioned;
  glm::dvec3 origin;
  glm::dmat3 axes;  ///< The steps to the next column, row and frame.
  double slope;
  double intercept;
  int instance;
};

struct DicomImage {
  /// In this computer's byte order.
  [[nodiscard]] std::string samples() const;

  std::filesystem::path path;
  std::string series;
  DicomLayout layout;
};

/// By the mark in its preamble, or by its extension.
bool is_dicom(const std::filesystem::path& path);

/// Leaves out what is no image, such as an index or a report. Errors name the file.
std::vector<DicomImage> read_dicom_headers(const std::vector<std::filesystem::path>& paths);

}  // namespace cubesim::io
