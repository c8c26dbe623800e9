// One slice, whether it is a whole file, a frame of a multi-frame file, or a tile of a mosaic. From
// here on the three are treated alike.
#pragma once

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "io/volumes/dicom/dicom_attributes.hpp"

namespace cubesim::io {
struct DicomImage;
}  // namespace cubesim::io

namespace cubesim::io::dicom {

/// What other than time can tell apart two slices in one plane.
inline constexpr std::array kContrastTags{kEchoNumbers,
                                          kEchoTime,
                                          kEffectiveEchoTime,
                                          kComplexImageComponent,
                                          kImageType,
                                          kDiffusionBValue,
                                          kConvolutionKernel,
                                          kReferencedSegmentNumber,
                                          kEnergyWindowVector,
                                          kRrIntervalVector,
                                          kStackId};

/// What numbers a time step, the same in all its slices.
inline constexpr std::array kStepTags{kTemporalPositionIndex, kTemporalPositionIdentifier,
                                      kTimeSlotVector, kAcquisitionNumber};

/// What else puts the slices of one plane in order of time.
inline constexpr std::array kClockTags{kFrameReferenceTime, kAcquisitionDate,
                                       kAcquisitionTime,    kFrameAcquisitionDateTime,
                                       kTriggerTime,        kCardiacTriggerDelay};

struct Slice {
  [[nodiscard]] glm::dvec3 normal() const { return glm::normalize(glm::cross(across, down)); }

  const DicomImage* image = nullptr;  ///< Set once the images have their final place in memory.
  std::int64_t frame = 0;
  glm::i64vec2 corner{0};  ///< Of its pixels, in the frame.
  glm::i64vec2 size{1};

  std::optional<glm::dvec3> position;
  std::optional<double> location;  ///< SliceLocation, which has no stated direction.
  glm::dvec3 across{1, 0, 0};      ///< The step to the next column.
  glm::dvec3 down{0, 1, 0};
  bool oriented = false;
  bool spaced = false;
  bool localizer = false;
  double gantry_tilt = 0;
  /// The distance to the next slice where positions do not give it, and the attribute that says so.
  double nominal_step = 1;
  const Tag* step_source = nullptr;
  bool placed_by_step = false;

  double slope = 1;
  double intercept = 0;

  /// A number, or else a text, for each of the tags.
  std::array<std::pair<double, std::string>, kContrastTags.size()> contrast;
  std::array<double, kStepTags.size()> step{};
  std::array<double, kClockTags.size()> clock{};
  std::array<double, 2> instance{};
};

/// `frames` are the per-frame functional groups, if the file has them. `size` is in columns, rows
/// and frames. Throws InputError.
std::vector<Slice> slices_of(const Attributes& file, std::vector<Attributes> frames,
                             glm::i64vec3 size, std::set<std::string>& warnings);

}  // namespace cubesim::io::dicom
