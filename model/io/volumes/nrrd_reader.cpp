#include "io/volumes/nrrd_reader.hpp"

#include <teem/nrrd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/data_files.hpp"
#include "io/volumes/nrrd_header.hpp"
#include "io/volumes/text_samples.hpp"

namespace cubesim::io {
namespace {

using NrrdPointer = std::unique_ptr<Nrrd, decltype(&nrrdNuke)>;
using StatePointer = std::unique_ptr<NrrdIoState, decltype(&nrrdIoStateNix)>;

/// teem's message is a line for each function on the way. The innermost have the cause.
[[noreturn]] void throw_teem_error() {
  const std::unique_ptr<char, decltype(&std::free)> report(biffGetDone(NRRD), std::free);
  std::string cause;
  for (const std::string& line : split(trim(report.get()), "\n")) {
    const std::size_t colon = line.find(": ");
    const std::string text = colon == std::string::npos ? "" : line.substr(colon + 2);
    if (text.empty() || (text.starts_with("trouble") && text.find('|') == std::string::npos)) {
      continue;
    }
    cause += (cause.empty() ? "" : ": ") + text;
  }
  throw InputError("not a usable NRRD file: {}", cause);
}

const SampleType& type_of(const Nrrd& nrrd) {
  static const std::map<int, const char*> names = {
      {nrrdTypeChar, "int8"},     {nrrdTypeUChar, "uint8"},   {nrrdTypeShort, "int16"},
      {nrrdTypeUShort, "uint16"}, {nrrdTypeInt, "int32"},     {nrrdTypeUInt, "uint32"},
      {nrrdTypeLLong, "int64"},   {nrrdTypeULLong, "uint64"}, {nrrdTypeFloat, "float32"},
      {nrrdTypeDouble, "float64"}};
  const auto found = names.find(nrrd.type);
  if (found == names.end()) throw InputError("its samples are blocks, not numbers");
  return sample_type(found->second);
}

double spacing_of(const Nrrd& nrrd, unsigned index) {
  double spacing = std::numeric_limits<double>::quiet_NaN();
  std::array<double, NRRD_SPACE_DIM_MAX> direction{};
  nrrdSpacingCalculate(&nrrd, index, &spacing, direction.data());
  const NrrdAxisInfo& axis = nrrd.axis[index];
  if (std::isnan(spacing) && axis.size > 1) {
    const std::size_t steps = axis.center == nrrdCenterNode ? axis.size - 1 : axis.size;
    spacing = (axis.max - axis.min) / static_cast<double>(steps);
  }
  return std::isnan(spacing) ? 1 : std::abs(spacing);
}

/// The first three axes must be space, and a fourth time. Stubs of one sample do not count.
void read_axes(const Nrrd& nrrd, VolumeFile& file) {
  int used = 0;
  Placement placement{glm::dvec3(0), glm::dmat3(0),
                      nrrd.space != nrrdSpaceUnknown ? airEnumStr(nrrdSpace, nrrd.space) : ""};
  for (unsigned index = 0; index < nrrd.dim; ++index) {
    const NrrdAxisInfo& axis = nrrd.axis[index];
    const auto size = static_cast<std::int64_t>(std::min<std::size_t>(axis.size, INT64_MAX));
    const bool unnamed = axis.kind == nrrdKindUnknown;
    const bool no_direction =
        nrrd.spaceDim > 0 && std::isnan(axis.spaceDirection[0]) && std::isnan(axis.spacing);
    // Unlabelled, a short first axis of four is far more often colour than space.
    const bool short_first = index == 0 && nrrd.dim == 4 && size <= 4;
    const bool domain = unnamed ? (nrrd.dim <= 3 || !no_direction) && !short_first
                                : nrrdKindIsDomain(axis.kind) != 0;
    if (used < 3 && domain) {
      file.size[used] = size;
      std::copy_n(axis.spaceDirection, 3, &placement.axes[used].x);
      file.spacing[used++] = spacing_of(nrrd, index);
    } else if (used == 3 && (domain || unnamed || axis.kind == nrrdKindList)) {
      file.frames = size;
      ++used;
    } else if (size > 1) {
      throw InputError(
          "axis {} gives each voxel {} components, which are not time steps; a volume "
          "has one value a voxel, and time only as its last axis",
          index, size);
    }
  }
  if (nrrd.spaceDim != 3) return;
  if (!std::isnan(nrrd.spaceOrigin[0])) std::copy_n(nrrd.spaceOrigin, 3, &placement.origin.x);
  file.placement = placement;
}

std::uint64_t after_lines(const std::filesystem::path& path, std::uint64_t offset, unsigned lines) {
  if (lines == 0) return offset;
  const std::uint64_t size = naming_file(path.string(), [&] { return readable_size(path); });
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(offset));
  for (; lines > 0 && file; --lines) file.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  return file ? static_cast<std::uint64_t>(file.tellg()) : size;
}

std::vector<DataPart> data_parts(const NrrdIoState& state, const VolumeFile& file,
                                 const std::vector<std::filesystem::path>& paths,
                                 const std::vector<std::int64_t>& skips, DataPart like) {
  like.spare = file.spare_bytes();
  if (state.encoding == nrrdEncodingGzip) like.compression = Compression::kDeflate;
  if (state.encoding == nrrdEncodingBzip2) like.compression = Compression::kBzip2;
  std::vector<DataPart> parts = file.parts_in(paths, like);
  for (std::size_t index = 0; index < parts.size(); ++index) {
    DataPart& part = parts[index];
    part.offset = after_lines(part.path, part.offset, state.lineSkip);
    part.skip = skips.empty() ? state.byteSkip : skips[index];
  }
  return parts;
}

std::string after_skips(std::string text, const NrrdIoState& state) {
  if (state.byteSkip < 0)
    throw InputError("the byte skip of {} is invalid for text", state.byteSkip);
  std::size_t start = 0;
  for (unsigned line = 0; line < state.lineSkip && start < text.size(); ++line) {
    start = std::min(text.find('\n', start), text.size()) + 1;
  }
  text.erase(0, start + state.byteSkip);
  return text;
}

}  // namespace

VolumeFile open_nrrd(const std::filesystem::path& path) {
  HeaderLines lines(path);
  const NrrdHeader header = read_nrrd_header(lines, path);
  const NrrdPointer nrrd(nrrdNew(), nrrdNuke);
  const StatePointer state(nrrdIoStateNew(), nrrdIoStateNix);
  nrrdStateVerboseIO = 0;
  state->skipData = 1;
  if (nrrdStringRead(nrrd.get(), header.fields.c_str(), state.get()) != 0) throw_teem_error();

  VolumeFile file;
  file.type = &type_of(*nrrd);
  read_axes(*nrrd, file);
  file.validate();
  file.big_endian = state->endian == airEndianBig;
  const std::vector<std::filesystem::path>& paths = header.data_files;
  const bool hex = state->encoding == nrrdEncodingHex;
  if (hex || state->encoding == nrrdEncodingAscii) {
    std::string text = paths.empty() ? after_skips(lines.rest(), *state) : "";
    for (const std::filesystem::path& each : paths) text += after_skips(read_texts({each}), *state);
    take_text_samples(file, text, hex ? TextForm::kHex : TextForm::kNumbers);
    return file;
  }
  if (state->encoding != nrrdEncodingRaw && state->encoding != nrrdEncodingGzip &&
      state->encoding != nrrdEncodingBzip2) {
    throw InputError("its encoding is {}, and can be raw, gzip, bzip2, text or hex",
                     state->encoding->name);
  }
  file.open = [parts = paths.empty()
                           ? data_parts(*state, file, {path}, {}, {.offset = lines.offset()})
                           : data_parts(*state, file, paths, header.skips, {.detached = true})] {
    return open_parts(parts);
  };
  return file;
}

}  // namespace cubesim::io
