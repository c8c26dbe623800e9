#include "io/volumes/nifti_reader.hpp"

#include <nifti2_io.h>
#include <zlib.h>
#include <glm/matrix.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/stored_axes.hpp"

namespace cubesim::io {
namespace {

struct NiftiType {
  const char* sample;
  int components = 1;
};

NiftiType nifti_type(int datatype) {
  static const std::map<int, NiftiType> types = {{DT_INT8, {"int8"}},
                                                 {DT_UINT8, {"uint8"}},
                                                 {DT_INT16, {"int16"}},
                                                 {DT_UINT16, {"uint16"}},
                                                 {DT_INT32, {"int32"}},
                                                 {DT_UINT32, {"uint32"}},
                                                 {DT_INT64, {"int64"}},
                                                 {DT_UINT64, {"uint64"}},
                                                 {DT_FLOAT32, {"float32"}},
                                                 {DT_FLOAT64, {"float64"}},
                                                 {DT_RGB24, {"uint8", 3}},
                                                 {DT_RGBA32, {"uint8", 4}},
                                                 {DT_COMPLEX64, {"float32", 2}},
                                                 {DT_COMPLEX128, {"float64", 2}}};
  const auto found = types.find(datatype);
  if (found == types.end()) {
    throw InputError(
        "its samples are of type {} ({}), and must be integers or floats of 8 to 64 bits", datatype,
        nifti_datatype_string(datatype));
  }
  return found->second;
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

template <class Element>
Placement nifti_placement(const Element* x, const Element* y, const Element* z) {
  Placement placement{{x[3], y[3], z[3]}, {}, "right-anterior-superior"};
  for (int axis = 0; axis < 3; ++axis) placement.axes[axis] = {x[axis], y[axis], z[axis]};
  return placement;
}

/// The sform's lengths come before pixdim, which they only repeat in most files.
void take_sform(const Placement& sform, VolumeFile& file) {
  constexpr double kRounding = 1e-3;
  const glm::dvec3 pixdim = file.spacing;
  const glm::dvec3 lengths = sform.spacing();
  bool contradicted = false;
  for (int axis = 0; axis < 3; ++axis) {
    const bool stated = file.unspaced_axes.find("xyz"[axis]) == std::string::npos;
    if (stated && std::abs(lengths[axis] / pixdim[axis] - 1) <= kRounding) continue;
    contradicted = contradicted || (stated && file.size[axis] > 1);
    file.set_spacing(axis, lengths[axis]);
  }
  if (contradicted) {
    file.warnings.push_back(
        fmt::format("its pixdim, {:g} x {:g} x {:g}, is not the spacing of its sform, {:g} x {:g} "
                    "x {:g}, which "
                    "is taken; volume.spacing overrides it",
                    pixdim.x, pixdim.y, pixdim.z, lengths.x, lengths.y, lengths.z));
  }
  if (file.placement && glm::determinant(file.placement->axes) * glm::determinant(sform.axes) < 0) {
    file.warnings.emplace_back("its qform is the mirror image of its sform, which is taken");
  }
  file.placement = sform;
}

template <class Header>
void read_nifti_forms(const Header& header, VolumeFile& file) {
  if (header.qform_code > 0) {
    const nifti_dmat44 qform = nifti_quatern_to_dmat44(
        header.quatern_b, header.quatern_c, header.quatern_d, header.qoffset_x, header.qoffset_y,
        header.qoffset_z, file.spacing.x, file.spacing.y, file.spacing.z, header.pixdim[0]);
    file.placement = nifti_placement(qform.m[0], qform.m[1], qform.m[2]);
  }
  if (header.sform_code <= 0) return;
  if (const Placement sform = nifti_placement(header.srow_x, header.srow_y, header.srow_z);
      sform.usable()) {
    take_sform(sform, file);
  } else {
    file.warnings.emplace_back("its sform does not span space, and is not applied");
  }
}

/// Analyze's programs disagree on what these two fields mean.
void warn_of_analyze_fields(const nifti_1_header& header, VolumeFile& file) {
  const auto analyze = std::bit_cast<nifti_analyze75>(header);
  if (analyze.orient > 0 && analyze.orient <= 5) {
    file.warnings.push_back(
        fmt::format("its Analyze orientation, {}, is not applied", int{analyze.orient}));
  }
  // SPM keeps three 16-bit indices there, where others keep a name.
  const std::string_view origin(analyze.originator, 6);
  if (origin.find_first_not_of('\0') != std::string_view::npos &&
      origin.find_last_not_of('\0') > origin.find('\0')) {
    file.warnings.emplace_back("the SPM origin in its Analyze header is not applied");
  }
}

// The library's own nifti_image_read() would read a.nii when given a.nii.gz, and turn a size of 0
// into 1, so only its header types and its byte swapping are used.
template <class Header>
VolumeFile describe(Header header, int version, const std::filesystem::path& path,
                    ComponentChoice& component) {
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
  const NiftiType type = nifti_type(header.datatype);
  file.type = &sample_type(type.sample);
  file.big_endian = swapped != (std::endian::native == std::endian::big);
  file.frames = extent(4);
  for (int axis = 0; axis < 3; ++axis) {
    file.size[axis] = extent(axis + 1);
    file.set_spacing(axis, axis < dimensions ? header.pixdim[axis + 1] : 0);
  }
  std::vector<StoredAxis> axes = interleaved(file, type.components);
  for (int axis = 5; axis <= dimensions; ++axis)
    axes.push_back({StoredAxis::kComponent, extent(axis)});
  const std::int64_t picked = component.among(count_components(axes));
  const bool colour = type.components > 2;  // The standard does not scale those.
  if (!colour && header.scl_slope != 0 && std::isfinite(header.scl_slope)) {
    file.slope = header.scl_slope;
    file.intercept = std::isfinite(header.scl_inter) ? header.scl_inter : 0;
  }
  file.validate();
  if (NIFTI_VERSION(header) != 0) read_nifti_forms(header, file);

  const auto offset = static_cast<double>(header.vox_offset);
  if (std::isnan(offset) || offset < 0 || offset > 1e15) {
    throw InputError("its header puts the voxels at byte {}", offset);
  }
  const bool one_file = NIFTI_ONEFILE(header);
  const std::filesystem::path data = one_file ? path : partner(path, ".img", ".IMG");
  const auto skip =
      std::max<std::int64_t>(static_cast<std::int64_t>(offset), one_file ? sizeof(Header) + 4 : 0);
  take_stored(file, axes, picked, [&](VolumeFile& all) {
    all.open = [part = DataPart{data, all.bytes(), 0, skip, compression_of(data), all.spare_bytes(),
                                !one_file}] { return open_parts({part}); };
  });
  return file;
}

}  // namespace

VolumeFile open_nifti(const std::filesystem::path& path, ComponentChoice& component) {
  const std::string name = lower_case(path.filename().string());
  if (name.ends_with(".img") || name.ends_with(".img.gz")) {
    return open_nifti(partner(path, ".hdr", ".HDR"), component);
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
  if (version == 2) return describe(std::bit_cast<nifti_2_header>(bytes), version, path, component);
  nifti_1_header header{};
  std::memcpy(&header, bytes.data(), sizeof header);
  // Analyze, version 0, has the same layout in every field that is used here.
  VolumeFile file = describe(header, 1, path, component);
  if (version == 0) warn_of_analyze_fields(header, file);
  return file;
}

}  // namespace cubesim::io
