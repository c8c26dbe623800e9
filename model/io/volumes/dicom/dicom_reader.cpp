#include "io/volumes/dicom/dicom_reader.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.hpp"
#include "io/volumes/dicom/dicom_series.hpp"
#include "io/volumes/dicom/dicom_values.hpp"

namespace cubesim::io {
namespace dicom {
namespace {

/// Each once, and only a few if every file words its own differently.
void add_file_warnings(VolumeFile& file, const std::vector<Plane>& planes) {
  constexpr std::size_t kMostWarnings = 8;
  std::set<std::string> warnings;
  for (const Plane& plane : planes) {
    for (const Slice& slice : plane) {
      if (warnings.size() < kMostWarnings)
        warnings.insert(slice.image->warnings.begin(), slice.image->warnings.end());
    }
  }
  file.warnings.insert(file.warnings.end(), warnings.begin(), warnings.end());
}

void place(VolumeFile& file, const Slice& first, glm::dvec3 step) {
  constexpr double kArithmetic = 1e-9;
  if (const glm::dvec3 stated = first.normal() * first.nominal_step;
      first.placed_by_step && glm::distance(step, stated) < kArithmetic * first.nominal_step) {
    step = stated;
  }
  const Placement placement{position_of(first),
                            {first.across, first.down, step},
                            first.oriented ? "left-posterior-superior" : ""};
  file.placement = placement;
  file.spacing = placement.spacing();
  const bool nominal = first.placed_by_step || file.size[2] == 1;
  if (!first.spaced) file.unspaced_axes = "xy";
  if (nominal && first.step_source == nullptr) file.unspaced_axes += "z";
  if (nominal && first.step_source == &kSliceThickness && file.size[2] > 1) {
    file.warnings.push_back(fmt::format(
        "it gives no distance between its slices, so their SliceThickness, {:g}, is taken",
        first.nominal_step));
  }
  constexpr double kUpright = 0.99999;
  if (std::abs(first.gantry_tilt) > 0.5 && std::abs(first.normal().z) > kUpright &&
      std::abs(glm::normalize(step).z) > kUpright) {
    file.warnings.push_back(
        fmt::format("its GantryDetectorTilt of {:g} degrees is not applied, because its positions "
                    "and orientation show no tilt",
                    first.gantry_tilt));
  }
}

}  // namespace
}  // namespace dicom

VolumeFile open_dicom(const std::filesystem::path& path) {
  VolumeFile file;
  auto series =
      std::make_shared<const std::vector<DicomImage>>(dicom::find_series(path, file.warnings));
  std::vector<dicom::Plane> planes =
      dicom::stack_slices(*series, is_directory(path) ? "" : path.filename(), file.warnings);
  dicom::Grid grid = dicom::fit_grid(planes, file.warnings);
  const dicom::Slice& first = planes[0][0];
  file.size = {first.size.x, first.size.y, std::ssize(grid.layers)};
  file.frames = std::ssize(planes[0]);
  dicom::place(file, first, grid.step);
  dicom::add_file_warnings(file, planes);
  file.validate();
  dicom::attach_values(file, std::move(series), std::move(planes), std::move(grid.layers));
  return file;
}

std::vector<std::string> dicom_volume_names(const std::vector<std::string>& names) {
  const std::vector<DicomImage> images = read_dicom_headers({names.begin(), names.end()});
  if (images.empty()) return names;
  const auto grey = std::ranges::find(images, false, &DicomImage::colour);
  const DicomImage& first = grey == images.end() ? images.front() : *grey;
  if (first.layout.size.z > 1 && first.concatenation.empty()) return names;
  std::set<std::filesystem::path> named;
  for (const DicomImage& image : images) {
    if (!image.colour) named.insert(canonical(image.path));
  }
  std::set<std::filesystem::path> found;
  std::vector<std::string> warned_later;
  for (const DicomImage& image : dicom::find_series(first.path, warned_later))
    found.insert(canonical(image.path));
  if (named == found) return {first.path.string()};
  throw InputError(
      "these DICOM files are not one whole series in one folder; name its folder, or one file");
}

}  // namespace cubesim::io
