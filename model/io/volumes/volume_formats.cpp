#include "io/volumes/volume_formats.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/component_choice.hpp"
#include "io/volumes/dat_reader.hpp"
#include "io/volumes/dicom/dicom_image.hpp"
#include "io/volumes/dicom/dicom_reader.hpp"
#include "io/volumes/metaimage_reader.hpp"
#include "io/volumes/nifti_reader.hpp"
#include "io/volumes/nrrd_reader.hpp"
#include "io/volumes/vtk_reader.hpp"

namespace cubesim::io {

namespace {

/// In lower case, and before any .gz.
std::string extension_of(const std::filesystem::path& path) {
  std::filesystem::path name = lower_case(path.filename().string());
  if (name.extension() == ".gz") name.replace_extension();
  return name.extension().string();
}

VolumeFile open_format(const std::filesystem::path& path, const RawSettings& raw) {
  if (std::error_code error; is_directory(path, error)) return open_dicom(path);
  if (readable_size(path) == 0) throw InputError("the file is empty");
  const bool gzipped = lower_case(path.extension().string()) == ".gz";
  const std::string extension = extension_of(path);
  if (is_raw(path, raw)) return open_raw(path, raw);
  if (extension == ".nii" || extension == ".hdr" || extension == ".img") return open_nifti(path);
  if (gzipped) throw InputError("only NIfTI and raw files are read gzipped; gunzip this one first");
  if (extension == ".nrrd" || extension == ".nhdr") return open_nrrd(path);
  if (extension == ".mhd" || extension == ".mha") return open_metaimage(path);
  if (extension == ".vtk") return open_vtk(path);
  if (extension == ".dat") return open_dat(path);
  if (is_dicom(path)) return open_dicom(path);
  throw InputError(
      "unknown format: a volume is .nrrd, .nhdr, .nii, .nii.gz, .hdr, .mhd, .mha, .vtk, .dat, "
      "DICOM, or raw samples with --set raw.size=X,Y,Z");
}

}  // namespace

bool is_raw(const std::filesystem::path& path, const RawSettings& raw) {
  const std::string extension = extension_of(path);
  const bool described =
      extension == ".nrrd" || extension == ".nhdr" || extension == ".nii" || extension == ".hdr";
  std::error_code error;
  return !is_directory(path, error) && (extension == ".raw" || (raw.given() && !described));
}

VolumeFile open_volume(const std::filesystem::path& path, const InputSettings& settings) {
  ComponentChoice component(settings.component);
  VolumeFile file = open_format(path, settings.raw);
  if (!component.made()) component.among(1);
  settings.override_spacing(file);
  file.validate_spacing();
  return file;
}

std::vector<std::string> without_further_slices(std::vector<std::string> names,
                                                const RawSettings& raw) {
  const auto dicom = [](const std::string& name) {
    return naming_file(name, [&] { return is_dicom(name); });
  };
  if (names.size() == 1 || raw.given() || !std::ranges::all_of(names, dicom)) return names;
  const std::string first = names.front();
  return naming_file(first, [&]() -> std::vector<std::string> {
    const std::vector<DicomImage> images = read_dicom_headers({names.begin(), names.end()});
    if (images.empty() || images.front().layout.size.z > 1) return names;
    if (open_dicom(first).size[2] == std::ssize(images) &&
        std::ranges::count(images, images.front().series, &DicomImage::series) ==
            std::ssize(images)) {
      return {first};
    }
    throw InputError("these DICOM files are not one whole series; name its folder, or one file");
  });
}

}  // namespace cubesim::io
