#include "io/nrrd_reader.hpp"

#include <teem/nrrd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <limits>
#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kMaxHeaderBytes = std::size_t{4} << 20;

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

struct HeaderText {
  std::string text;
  std::uint64_t data_offset = 0;  ///< Of attached data.
};

/// teem takes "1,5" for 1 and "64.5" for 64, and hands a data file's pattern to sprintf.
void check_field(const std::string& line) {
  const std::size_t colon = line.find(": ");
  if (colon == std::string::npos || line.starts_with('#')) return;
  std::string field = lower_case(line.substr(0, colon));
  std::erase(field, ' ');
  if (field == "datafile" && std::ranges::count(line, '%') > 1) {
    throw InputError("'{}' has more than one %", line);
  }
  const bool whole =
      field == "sizes" || field == "dimension" || field == "byteskip" || field == "lineskip";
  if (!whole && field != "spacings" && field != "axismins" && field != "axismaxs") return;
  for (const std::string& word : split(line.substr(colon + 2), " \t")) {
    if (word.empty() || (whole ? parse_number<std::int64_t>(word).has_value()
                               : parse_number<double>(word).has_value())) {
      continue;
    }
    throw InputError("'{}' in '{}' is not a {}", word, line,
                     whole ? "whole number" : "number; decimals take a point, not a comma");
  }
}

HeaderText read_header(const std::filesystem::path& path) {
  std::string bytes = read_start(path, kMaxHeaderBytes);
  HeaderText header;
  // In a file that holds its own data an empty line ends the header. Elsewhere it means nothing.
  const std::size_t empty_line = std::min(bytes.find("\n\n"), bytes.find("\n\r\n"));
  if (empty_line != std::string::npos && lower_case(path.extension().string()) != ".nhdr") {
    header.data_offset = bytes.find('\n', empty_line + 1) + 1;
    bytes.resize(header.data_offset);
  }
  for (const std::string& line : split(decode_text(bytes), "\n")) {
    check_field(line);
    if (!line.empty()) header.text += line + "\n";
  }
  if (!header.text.starts_with("NRRD")) {
    throw InputError("not a NRRD file: it does not start with NRRD");
  }
  if (header.data_offset == 0) header.data_offset = readable_size(path);
  return header;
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

std::vector<std::filesystem::path> data_files(const NrrdIoState& state,
                                              const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  if (state.dataFNFormat != nullptr) {
    for (std::int64_t number = state.dataFNMin;
         state.dataFNStep > 0 ? number <= state.dataFNMax : number >= state.dataFNMax;
         number += state.dataFNStep) {
      std::string name(std::strlen(state.dataFNFormat) + 256, '\0');
      std::snprintf(name.data(), name.size(), state.dataFNFormat, static_cast<int>(number));
      paths.push_back(folder / name.c_str());
    }
  }
  for (unsigned index = 0; index < state.dataFNArr->len; ++index) {
    paths.push_back(folder / state.dataFN[index]);
  }
  return paths;
}

std::uint64_t after_lines(const std::filesystem::path& path, std::uint64_t offset, unsigned lines) {
  if (lines == 0) return offset;
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(offset));
  for (; lines > 0 && file; --lines) file.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  return file ? static_cast<std::uint64_t>(file.tellg()) : readable_size(path);
}

std::vector<DataPart> data_parts(const NrrdIoState& state, const VolumeFile& file,
                                 const std::filesystem::path& path, std::uint64_t attached_at) {
  if (state.byteSkip < DataPart::kAtEnd) {
    throw InputError("the byte skip of {} is invalid", state.byteSkip);
  }
  std::vector<std::filesystem::path> paths = data_files(state, path.parent_path());
  const bool detached = !paths.empty();
  if (!detached) paths.push_back(path);
  std::vector<DataPart> parts;
  parts.reserve(paths.size());
  for (std::size_t index = 0; index < paths.size(); ++index) {
    parts.push_back({paths[index], file.bytes() / paths.size(),
                     after_lines(paths[index], detached ? 0 : attached_at, state.lineSkip),
                     state.dataFSkip != nullptr ? state.dataFSkip[index] : state.byteSkip,
                     state.encoding == nrrdEncodingGzip, file.spare_bytes(), detached});
  }
  return parts;
}

/// For the rare encodings, text, hex and bzip2, teem reads all the samples into memory.
std::shared_ptr<const std::byte> load_whole(const NrrdIoState& state,
                                            const std::filesystem::path& path,
                                            const VolumeFile& file) {
  // Text takes a character or more for each sample. bzip2 has no useful bound.
  if (!state.encoding->isCompression && state.dataFNArr->len == 0 &&
      state.dataFNFormat == nullptr && readable_size(path) < file.bytes() / file.type->bytes) {
    throw InputError("truncated: it is too short for {} samples", file.bytes() / file.type->bytes);
  }
  require_memory(static_cast<double>(file.bytes()), "its samples");
  const std::shared_ptr<Nrrd> nrrd(nrrdNew(), nrrdNuke);
  if (nrrdLoad(nrrd.get(), path.c_str(), nullptr) != 0) throw_teem_error();
  if (nrrdElementNumber(nrrd.get()) * nrrdElementSize(nrrd.get()) != file.bytes()) {
    throw InputError("not a usable NRRD file: an empty line splits its header");
  }
  return {nrrd, static_cast<const std::byte*>(nrrd->data)};
}

}  // namespace

VolumeFile open_nrrd(const std::filesystem::path& path) {
  const HeaderText header = read_header(path);
  const NrrdPointer nrrd(nrrdNew(), nrrdNuke);
  const StatePointer state(nrrdIoStateNew(), nrrdIoStateNix);
  nrrdStateVerboseIO = 0;
  state->skipData = 1;
  state->path = airStrdup(path.has_parent_path() ? path.parent_path().c_str() : ".");
  if (nrrdStringRead(nrrd.get(), header.text.c_str(), state.get()) != 0) throw_teem_error();

  VolumeFile file;
  file.type = &type_of(*nrrd);
  read_axes(*nrrd, file);
  file.validate();
  if (state->encoding == nrrdEncodingRaw || state->encoding == nrrdEncodingGzip) {
    file.big_endian = state->endian == airEndianBig;
    file.open = [parts = data_parts(*state, file, path, header.data_offset)] {
      return open_parts(parts);
    };
  } else {
    file.big_endian = airMyEndian() == airEndianBig;
    file.open = [data = load_whole(*state, path, file)] { return open_memory(data); };
  }
  return file;
}

}  // namespace cubesim::io
