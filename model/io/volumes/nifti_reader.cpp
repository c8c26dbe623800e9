#include "io/volumes/nifti_reader.hpp"

#include <nifti2_io.h>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io {
namespace {

const SampleType& type_of(int datatype) {
  static const std::map<int, const char*> names = {
      {DT_INT8, "int8"},       {DT_UINT8, "uint8"},    {DT_INT16, "int16"}, {DT_UINT16, "uint16"},
      {DT_INT32, "int32"},     {DT_UINT32, "uint32"},  {DT_INT64, "int64"}, {DT_UINT64, "uint64"},
      {DT_FLOAT32, "float32"}, {DT_FLOAT64, "float64"}};
  const auto found = names.find(datatype);
  if (found == names.end()) {
    throw InputError(
        "its samples are of type {} ({}), and must be integers or floats of up to 64 bits",
        datatype, nifti_datatype_string(datatype));
  }
  return sample_type(found->second);
}

Compression compression_of(const std::filesystem::path& path) {
  return read_start(path, 2) == "\x1f\x8b" ? Compression::kDeflate : Compression::kNone;
}

/// The other file of a .hdr and .img pair.
std::filesystem::path partner(std::filesystem::path path, const std::string& lower,
                              const std::string& upper) {
  if (lower_case(path.extension().string()) == ".gz") path.replace_extension();
  for (const std::string& extension : {lower, lower + ".gz", upper, upper + ".GZ"}) {
    const std::filesystem::path candidate =
        std::filesystem::path(path).replace_extension(extension);
    if (!std::filesystem::exists(candidate)) continue;
    naming_file(candidate.string(), [&] { return readable_size(candidate); });
    return candidate;
  }
  throw InputError("the other file of its pair, {}, is missing",
                   path.replace_extension(lower).string());
}

template <class Header>
std::optional<Placement> placement_of(const Header& header, glm::dvec3 spacing) {
  if (NIFTI_VERSION(header) == 0 || (header.sform_code <= 0 && header.qform_code <= 0)) {
    return std::nullopt;
  }
  const nifti_dmat44 from_quaternion = nifti_quatern_to_dmat44(
      header.quatern_b, header.quatern_c, header.quatern_d, header.qoffset_x, header.qoffset_y,
      header.qoffset_z, spacing.x, spacing.y, spacing.z, header.pixdim[0]);
  const std::array rows = {header.srow_x, header.srow_y, header.srow_z};
  Placement placement{{}, {}, "right-anterior-superior"};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 4; ++column) {
      (column < 3 ? placement.axes[column] : placement.origin)[row] =
          header.sform_code > 0 ? rows[row][column] : from_quaternion.m[row][column];
    }
  }
  return placement;
}

// The library's own nifti_image_read() would read a.nii when given a.nii.gz, and turn a size of 0
// into 1, so only its header types and its byte swapping are used.
template <class Header>
VolumeFile describe(Header header, int version, const std::filesystem::path& path) {
  const bool swapped = header.sizeof_hdr != sizeof(Header);
  if (swapped) swap_nifti_header(&header, version);
  const auto dimensions = static_cast<std::int64_t>(header.dim[0]);
  if (dimensions < 1 || dimensions > 7) {
    throw InputError("its header gives {} dimensions", dimensions);
  }
  const auto extent = [&](int axis) {
    return axis <= dimensions ? std::int64_t{header.dim[axis]} : 1;
  };

  VolumeFile file;
  file.type = &type_of(header.datatype);
  file.big_endian = swapped != (std::endian::native == std::endian::big);
  file.frames = extent(4);
  for (int axis = 0; axis < 3; ++axis) {
    file.size[axis] = extent(axis + 1);
    const double spacing = std::abs(header.pixdim[axis + 1]);
    if (axis < dimensions && spacing != 0) file.spacing[axis] = spacing;
  }
  for (int axis = 5; axis <= dimensions; ++axis) {
    if (extent(axis) > 1) {
      throw InputError("it has {} components a voxel, and a volume has one", extent(axis));
    }
  }
  if (header.scl_slope != 0 && std::isfinite(header.scl_slope)) {
    file.slope = header.scl_slope;
    file.intercept = std::isfinite(header.scl_inter) ? header.scl_inter : 0;
  }
  file.validate();
  file.placement = placement_of(header, file.spacing);

  const auto offset = static_cast<double>(header.vox_offset);
  if (std::isnan(offset) || offset < 0 || offset > 1e15) {
    throw InputError("its header puts the voxels at byte {}", offset);
  }
  const bool one_file = NIFTI_ONEFILE(header);
  const std::filesystem::path data = one_file ? path : partner(path, ".img", ".IMG");
  const auto skip =
      std::max<std::int64_t>(static_cast<std::int64_t>(offset), one_file ? sizeof(Header) + 4 : 0);
  file.open = [part = DataPart{data, file.bytes(), 0, skip, compression_of(data),
                               file.spare_bytes(), !one_file}] { return open_parts({part}); };
  return file;
}

}  // namespace

VolumeFile open_nifti(const std::filesystem::path& path) {
  const std::string name = lower_case(path.filename().string());
  if (name.ends_with(".img") || name.ends_with(".img.gz")) {
    return open_nifti(partner(path, ".hdr", ".HDR"));
  }

  std::array<char, sizeof(nifti_2_header)> bytes{};
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> stream(gzopen(path.c_str(), "rb"), gzclose);
  const std::size_t found = gzfread(bytes.data(), 1, bytes.size(), stream.get());
  if (found < sizeof(nifti_1_header)) {
    throw InputError("truncated or damaged: it has no whole NIfTI header");
  }
  nifti_set_debug_level(0);
  const int version = nifti_header_version(bytes.data(), found);
  if (version < 0) throw InputError("not a NIfTI file: its header is not one");
  if (version == 2) return describe(std::bit_cast<nifti_2_header>(bytes), version, path);
  nifti_1_header header{};
  std::memcpy(&header, bytes.data(), sizeof header);
  // Analyze, version 0, has the same layout in every field that is used here.
  return describe(header, 1, path);
}

}  // namespace cubesim::io
