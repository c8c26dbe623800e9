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
#include "io/volumes/nrrd_axes.hpp"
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

std::string after_skips(std::string text, unsigned lines, std::int64_t bytes) {
  if (bytes < 0) throw InputError("the byte skip of {} is invalid for text", bytes);
  std::size_t start = 0;
  for (unsigned line = 0; line < lines && start < text.size(); ++line) {
    start = std::min(text.find('\n', start), text.size()) + 1;
  }
  text.erase(0, start + bytes);
  return text;
}

void locate_nrrd_samples(VolumeFile& file, const NrrdHeader& header, const NrrdIoState& state,
                         const HeaderLines& lines, const std::filesystem::path& path) {
  const std::vector<std::filesystem::path>& paths = header.data_files;
  const bool hex = state.encoding == nrrdEncodingHex;
  if (hex || state.encoding == nrrdEncodingAscii) {
    const auto read = [path, paths, at = lines.position(), line_skip = state.lineSkip,
                       bytes = state.byteSkip] {
      std::string text = paths.empty() ? after_skips(text_from(path, at), line_skip, bytes) : "";
      for (const std::filesystem::path& each : paths)
        text += after_skips(read_texts({each}), line_skip, bytes);
      return text;
    };
    take_text_samples(file, read, hex ? TextForm::kHex : TextForm::kNumbers);
    return;
  }
  if (state.encoding != nrrdEncodingRaw && state.encoding != nrrdEncodingGzip &&
      state.encoding != nrrdEncodingBzip2) {
    throw InputError("its encoding is {}, and can be raw, gzip, bzip2, text or hex",
                     state.encoding->name);
  }
  file.open = [parts = paths.empty()
                           ? data_parts(state, file, {path}, {}, {.offset = lines.offset()})
                           : data_parts(state, file, paths, header.skips, {.detached = true})] {
    return open_parts(parts);
  };
}

}  // namespace

VolumeFile open_nrrd(const std::filesystem::path& path, ComponentChoice& component) {
  HeaderLines lines(path);
  const NrrdHeader header = read_nrrd_header(lines, path);
  const NrrdPointer nrrd(nrrdNew(), nrrdNuke);
  const StatePointer state(nrrdIoStateNew(), nrrdIoStateNix);
  nrrdStateVerboseIO = 0;
  state->skipData = 1;
  if (nrrdStringRead(nrrd.get(), header.fields.c_str(), state.get()) != 0) throw_teem_error();

  VolumeFile file;
  file.type = &type_of(*nrrd);
  const std::vector<StoredAxis> axes = read_nrrd_axes(*nrrd, file);
  const std::int64_t picked = component.among(count_components(axes));
  file.validate();
  file.big_endian = state->endian == airEndianBig;
  if (std::isfinite(nrrd->oldMin + nrrd->oldMax)) {
    file.warnings.push_back(fmt::format(
        "its old min and old max, {:g} and {:g}, are not applied; values are as they are stored",
        nrrd->oldMin, nrrd->oldMax));
  }
  take_stored(file, axes, picked,
              [&](VolumeFile& all) { locate_nrrd_samples(all, header, *state, lines, path); });
  return file;
}

}  // namespace cubesim::io
