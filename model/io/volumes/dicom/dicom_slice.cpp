#include "io/volumes/dicom/dicom_slice.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io::dicom {
namespace {

using Warnings = std::set<std::string>;

std::optional<glm::dvec3> vector_at(const Attributes& frame, const Tag& tag) {
  const std::vector<double> values = frame.numbers(tag, 3);
  if (values.empty()) return std::nullopt;
  return glm::dvec3(values[0], values[1], values[2]);
}

/// Between columns and between rows. Attributes give the rows' first.
std::optional<glm::dvec2> pair_at(const Attributes& frame, const Tag& tag) {
  const std::vector<double> values = frame.numbers(tag);
  if (values.empty()) return std::nullopt;
  const glm::dvec2 pair(std::abs(values[values.size() > 1 ? 1 : 0]), std::abs(values[0]));
  return pair.x > 0 && pair.y > 0 ? std::optional(pair) : std::nullopt;
}

std::optional<glm::dvec2> pixel_spacing(const Attributes& frame) {
  for (const Tag& tag :
       {kPixelSpacing, kImagerPixelSpacing, kNominalScannedPixelSpacing, kImagePlanePixelSpacing}) {
    if (const auto spacing = pair_at(frame, tag)) return spacing;
  }
  constexpr double kCentimetres = 3;
  const glm::dvec2 delta(std::abs(frame.hint(kPhysicalDeltaX).value_or(0)),
                         std::abs(frame.hint(kPhysicalDeltaY).value_or(0)));
  if (frame.hint(kPhysicalUnitsX) == kCentimetres && frame.hint(kPhysicalUnitsY) == kCentimetres &&
      delta.x > 0 && delta.y > 0) {
    return 10.0 * delta;
  }
  return std::nullopt;
}

void read_axes(Slice& slice, const Attributes& frame, Warnings& warnings) {
  if (const std::vector<double> cosines = frame.numbers(kImageOrientationPatient, 6);
      !cosines.empty()) {
    const auto unit = [](glm::dvec3 axis) {
      constexpr double kRoundedCosines = 1e-4;
      return std::abs(glm::length(axis) - 1) < kRoundedCosines ? axis : glm::normalize(axis);
    };
    const glm::dvec3 across = unit({cosines[0], cosines[1], cosines[2]});
    const glm::dvec3 down = unit({cosines[3], cosines[4], cosines[5]});
    slice.oriented = glm::length(glm::cross(across, down)) > 0.1;
    if (slice.oriented) {
      slice.across = across;
      slice.down = down;
    } else {
      warnings.insert("its ImageOrientationPatient spans no plane, and is ignored");
    }
  }
  std::optional<glm::dvec2> spacing = pixel_spacing(frame);
  slice.spaced = spacing.has_value();
  if (!spacing) {
    const glm::dvec2 aspect = pair_at(frame, kPixelAspectRatio).value_or(glm::dvec2(1));
    spacing = aspect / aspect.x;
  }
  slice.across *= spacing->x;
  slice.down *= spacing->y;
  slice.gantry_tilt = frame.hint(kGantryDetectorTilt).value_or(0);
  for (const Tag* tag : {&kSliceThickness, &kSpacingBetweenSlices}) {
    if (const double step = std::abs(frame.hint(*tag).value_or(0)); step > 0) {
      slice.nominal_step = step;
      slice.step_source = tag;
    }
  }
}

void read_scale(Slice& slice, const Attributes& frame, Warnings& warnings) {
  if (frame.has(kLutDescriptor)) {
    if (frame.number(kRescaleSlope, 1) != 1 || frame.number(kRescaleIntercept, 0) != 0)
      warnings.insert(
          "its modality LUT is applied, and its RescaleSlope and RescaleIntercept are not");
    return;
  }
  slice.slope = frame.number(kDoseGridScaling, frame.number(kRescaleSlope, 1));
  slice.intercept = frame.number(kRescaleIntercept, 0);
  if (slice.slope == 0) {
    slice.slope = 1;
    warnings.insert(
        fmt::format("its {} of 0 is taken as 1",
                    (frame.has(kDoseGridScaling) ? kDoseGridScaling : kRescaleSlope).name));
  }
  const auto differs = [&](const Tag& tag, double applied) {
    constexpr double kRoundedScale = 1e-4;
    return std::abs(frame.hint(tag).value_or(applied) - applied) >
           kRoundedScale * std::abs(applied);
  };
  if (differs(kRealWorldValueSlope, slice.slope) ||
      differs(kRealWorldValueIntercept, slice.intercept) || frame.has(kRealWorldValueLutData)) {
    warnings.insert("its RealWorldValueMappingSequence, which gives other units, is not applied");
  }
}

void read_order(Slice& slice, const Attributes& frame) {
  for (std::size_t index = 0; index < kContrastTags.size(); ++index) {
    const Tag& tag = kContrastTags[index];
    const std::optional<double> number = frame.hint(tag);
    slice.contrast[index] = {number.value_or(0), number ? "" : std::string(frame.text(tag))};
  }
  const auto number = [&](const Tag& tag) { return frame.hint(tag).value_or(0); };
  std::ranges::transform(kStepTags, slice.step.begin(), number);
  std::ranges::transform(kClockTags, slice.clock.begin(), number);
  slice.instance = {number(kInstanceNumber), number(kInConcatenationNumber)};
  slice.localizer = frame.lists(kImageType, "LOCALIZER") || frame.lists(kFrameType, "LOCALIZER");
}

/// Older multi-frame files have attributes with a value for each frame.
void share_out_vectors(const Attributes& file, std::vector<Attributes>& frames) {
  for (const Tag& tag : {kGridFrameOffsetVector, kSliceLocationVector, kSliceVector,
                         kTimeSlotVector, kEnergyWindowVector, kRrIntervalVector}) {
    if (!file.has(tag)) continue;
    const std::vector<std::string> values = split(file.text(tag), "\\");
    if (values.size() < frames.size())
      throw InputError("{} has {} values for {} frames", tag.name, values.size(), frames.size());
    for (std::size_t index = 0; index < frames.size(); ++index)
      frames[index].set(tag, values[index]);
  }
}

/// For a frame with no position of its own: how far along the normal it lies from the first.
double offset_of(Slice& slice, const Attributes& frame, const Attributes& first) {
  for (const Tag& tag : {kGridFrameOffsetVector, kSliceLocationVector}) {
    if (frame.has(tag)) return frame.number(tag, 0) - first.number(tag, 0);
  }
  slice.placed_by_step = true;
  if (!frame.has(kSliceVector)) return static_cast<double>(slice.frame) * slice.nominal_step;
  // Only in nuclear medicine has the spacing a sign.
  return (frame.number(kSliceVector, 1) - 1) *
         std::copysign(slice.nominal_step, frame.hint(kSpacingBetweenSlices).value_or(1));
}

void warn_of_frames_not_in_space(const Attributes& file, Warnings& warnings) {
  if (file.has(kSliceVector)) return;
  for (const Tag& tag : {kAngularViewVector, kTimeSliceVector, kTimeSlotVector, kFrameTime,
                         kFrameTimeVector, kDetectorVector, kEnergyWindowVector}) {
    if (!file.has(tag)) continue;
    warnings.insert(fmt::format(
        "its frames follow {} and have no positions; they are stacked along z as if they were "
        "slices",
        tag.name));
    return;
  }
}

/// A mosaic has the position that one image of its whole size would have, about the same centre.
std::vector<Slice> tiles_of(const Slice& whole, const Attributes& file) {
  const double count = file.hint(kMosaicImages).value_or(0);
  if (count < 1) throw InputError("it is a mosaic of slices, and lacks {}", kMosaicImages.name);
  const auto side = static_cast<std::int64_t>(std::ceil(std::sqrt(std::min(count, 1e12))));
  if (whole.size.x % side != 0 || whole.size.y % side != 0) {
    throw InputError("it is a mosaic, and its {} x {} pixels do not divide into {} slices",
                     whole.size.x, whole.size.y, count);
  }
  Slice tile = whole;
  tile.size = whole.size / side;
  tile.placed_by_step = true;
  const glm::dvec2 margin = glm::dvec2(whole.size - tile.size) / 2.0;
  const glm::dvec3 first =
      whole.position.value_or(glm::dvec3(0)) + margin.x * whole.across + margin.y * whole.down;
  const double way =
      glm::dot(vector_at(file, kMosaicNormal).value_or(whole.normal()), whole.normal());
  std::vector<Slice> tiles;
  for (std::int64_t index = 0; index < static_cast<std::int64_t>(count); ++index) {
    tile.corner = tile.size * glm::i64vec2(index % side, index / side);
    tile.position = first + std::copysign(static_cast<double>(index) * whole.nominal_step, way) *
                                whole.normal();
    tiles.push_back(tile);
  }
  return tiles;
}

}  // namespace

std::vector<Slice> slices_of(const Attributes& file, std::vector<Attributes> frames,
                             glm::i64vec3 size, Warnings& warnings) {
  if (!frames.empty() && std::ssize(frames) != size.z) {
    throw InputError("NumberOfFrames is {}, and PerFrameFunctionalGroupsSequence describes {}",
                     size.z, frames.size());
  }
  frames.resize(size.z);
  const bool own_positions = std::ranges::any_of(frames, [](const Attributes& frame) {
    return frame.has(kImagePositionPatient) || frame.has(kImagePositionVolume);
  });
  share_out_vectors(file, frames);
  std::vector<Slice> slices(frames.size());
  for (std::int64_t index = 0; index < size.z; ++index) {
    Attributes& frame = frames[index];
    Slice& slice = slices[index];
    frame.inherit(file);
    slice.frame = index;
    slice.size = {size.x, size.y};
    read_axes(slice, frame, warnings);
    read_scale(slice, frame, warnings);
    read_order(slice, frame);
    slice.location = frame.hint(kSliceLocation);
    slice.position = vector_at(frame, kImagePositionPatient);
    if (!slice.position) slice.position = vector_at(frame, kImagePositionVolume);
    if (own_positions && !slice.position)
      throw InputError("frame {} lacks the ImagePositionPatient that others have", index + 1);
    if (own_positions || size.z == 1) continue;
    slice.position = slice.position.value_or(glm::dvec3(0)) +
                     offset_of(slice, frame, frames.front()) * slice.normal();
  }
  if (slices.front().placed_by_step) warn_of_frames_not_in_space(file, warnings);
  if (file.lists(kImageType, "GRID"))
    warnings.insert("its ImageType says GRID: slices lie side by side, and are not cut apart");
  return size.z == 1 && file.lists(kImageType, "MOSAIC") ? tiles_of(slices.front(), file) : slices;
}

}  // namespace cubesim::io::dicom
