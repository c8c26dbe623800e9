#include "io/volumes/volume_formats.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/component_choice.hpp"
#include "io/volumes/dat_reader.hpp"
#include "io/volumes/dicom/dicom_image.hpp"
#include "io/volumes/dicom/dicom_reader.hpp"
#include "io/volumes/metaimage_reader.hpp"
#include "io/volumes/nifti_reader.hpp"
#include "io/volumes/npy_reader.hpp"
#include "io/volumes/nrrd_reader.hpp"
#include "io/volumes/png_reader.hpp"
#include "io/volumes/slice_folder.hpp"
#include "io/volumes/tiff_reader.hpp"
#include "io/volumes/vti_reader.hpp"
#include "io/volumes/vtk_reader.hpp"

namespace cubesim::io {

namespace {

/// In lower case, and before any .gz.
std::string extension_of(const std::filesystem::path& path) {
  std::filesystem::path name = lower_case(path.filename().string());
  if (name.extension() == ".gz") name.replace_extension();
  return name.extension().string();
}

using FormatReader = VolumeFile (*)(const std::filesystem::path&, ComponentChoice&);

/// VTK's other kinds go to its reader, which says what they hold.
const std::map<std::string, FormatReader>& volume_readers() {
  static const std::map<std::string, FormatReader> readers = {
      {".nrrd", open_nrrd},     {".nhdr", open_nrrd}, {".nii", open_nifti},
      {".hdr", open_nifti},     {".img", open_nifti}, {".mhd", open_metaimage},
      {".mha", open_metaimage}, {".vtk", open_vtk},   {".vti", open_vti},
      {".pvti", open_vti},      {".vtp", open_vti},   {".vtr", open_vti},
      {".vts", open_vti},       {".vtu", open_vti},   {".dat", open_dat},
      {".npy", open_npy},       {".png", open_png},   {".tif", open_tiff},
      {".tiff", open_tiff},     {".btf", open_tiff},  {".tf8", open_tiff}};
  return readers;
}

VolumeFile open_folder(const std::filesystem::path& path, const RawSettings& raw,
                       ComponentChoice& component) {
  const SliceFolder folder(path, raw);
  if (folder.kind() != SliceFolder::Kind::kNone) return folder.open(component);
  try {
    return open_dicom(path);
  } catch (const InputError& error) {
    if (!folder.lacks_size()) throw;
    throw InputError("{}; if its files are raw slices, give raw.size and raw.type", error.what());
  }
}

VolumeFile open_format(const std::filesystem::path& path, const RawSettings& raw,
                       ComponentChoice& component) {
  if (std::error_code error; is_directory(path, error)) return open_folder(path, raw, component);
  if (readable_size(path) == 0) throw InputError("the file is empty");
  if (is_raw(path, raw)) return open_raw(path, raw);
  const std::string extension = extension_of(path);
  const auto known = volume_readers().find(extension);
  const FormatReader reader = known == volume_readers().end() ? nullptr : known->second;
  if (lower_case(path.extension().string()) == ".gz" && reader != open_nifti) {
    throw InputError("only NIfTI and raw files are read gzipped; gunzip this one first");
  }
  if (reader != nullptr) return reader(path, component);
  if (is_dicom(path)) return open_dicom(path);
  if (extension == ".npz")
    throw InputError("it is an archive of arrays; unzip it, and name one .npy");
  throw InputError(
      "unknown format: a volume is .nrrd, .nhdr, .nii, .nii.gz, .hdr, .mhd, .mha, .vtk, .vti, "
      ".dat, "
      ".npy, .tif, DICOM, a folder of slices, or raw samples with --set raw.size=X,Y,Z");
}

/// A shell's `*.png` or `*.tif`, if each is a slice, stands for their folder.
std::vector<std::string> folder_of_pictures(std::vector<std::string> names,
                                            const RawSettings& raw) {
  const std::filesystem::path first = names.front();
  const bool is_slice = SliceFolder::picture_kind(first) == SliceFolder::Kind::kPng ||
                        naming_file(names.front(), [&] { return is_tiff_slice(first); });
  if (!is_slice) return names;
  const std::filesystem::path folder = first.has_parent_path() ? first.parent_path() : ".";
  const SliceFolder listed(folder, raw);
  std::set<std::filesystem::path> named;
  std::set<std::filesystem::path> slices;
  for (const std::string& name : names)
    named.insert(std::filesystem::path(name).lexically_normal());
  for (const std::filesystem::path& slice : listed.slices())
    slices.insert(slice.lexically_normal());
  if (listed.kind() != SliceFolder::Kind::kNone && named == slices) return {folder.string()};
  throw InputError(
      "{}: these pictures are not just the slices of one folder; give them a folder, and name that",
      names.front());
}

}  // namespace

bool is_raw(const std::filesystem::path& path, const RawSettings& raw) {
  if (std::error_code error; is_directory(path, error))
    return SliceFolder(path, raw).kind() == SliceFolder::Kind::kRaw;
  const std::string extension = extension_of(path);
  const bool described =
      extension == ".nrrd" || extension == ".nhdr" || extension == ".nii" || extension == ".hdr";
  return extension == ".raw" || (raw.given() && !described);
}

VolumeFile open_volume(const std::filesystem::path& path, const InputSettings& settings) {
  ComponentChoice component(settings.component);
  VolumeFile file = open_format(path, settings.raw, component);
  if (!component.made()) component.among(1);
  settings.override_spacing(file);
  file.validate_spacing();
  if (file.placement && !file.placement->usable()) {
    file.warnings.emplace_back(
        "its axes do not span space, so their directions and its origin are not applied");
  }
  return file;
}

std::vector<std::string> without_further_slices(std::vector<std::string> names,
                                                const RawSettings& raw) {
  const auto picture = [](const std::string& name) {
    return SliceFolder::picture_kind(name) != SliceFolder::Kind::kNone;
  };
  if (names.size() > 1 && !raw.given() && std::ranges::all_of(names, picture))
    return folder_of_pictures(std::move(names), raw);
  const auto dicom = [](const std::string& name) {
    return naming_file(name, [&] { return is_dicom(name); });
  };
  if (names.size() == 1 || raw.given() || !std::ranges::all_of(names, dicom)) return names;
  return naming_file(names.front(), [&] { return dicom_volume_names(names); });
}

}  // namespace cubesim::io
