#include "io/volumes/raw_reader.hpp"

#include <regex>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

/// From a name like skull_256x256x128_uint8.raw. Parameters that were set come first.
RawSettings with_name(RawSettings settings, const std::string& name) {
  static const std::regex form(
      R"((?:^|[^0-9])([0-9]{1,9})x([0-9]{1,9})x([0-9]{1,9})(?:[_.-](u?int[0-9]+|float[0-9]+))?[^0-9x])");
  std::smatch found;
  if (std::regex_search(name, found, form) && !settings.given()) {
    for (int axis = 0; axis < 3; ++axis) settings.size[axis] = std::stoi(found[axis + 1]);
  }
  if (settings.type != "auto") return settings;
  settings.type = found[4].matched ? found[4].str() : "uint8";
  if (std::ranges::count(sample_types(), settings.type, &SampleType::name) == 0) {
    throw InputError("its name gives the type {}, and there is none such", settings.type);
  }
  return settings;
}

}  // namespace

void RawSettings::bind(params::Table& table) {
  params::Names types = {"auto"};
  for (const SampleType& each : sample_types()) types.push_back(each.name);
  table.add("raw.size", size, {0, kMaxVolumeSide}, "voxels", "Size of a raw file, with x fastest.");
  table.add("raw.type", type, types,
            "Type of a raw file's samples; auto takes it from the name, or else uint8.");
  table.add("raw.spacing", spacing, {1e-12, 1e12}, "", "Distance between a raw file's voxels.");
  table.add("raw.endian", endian, {"little", "big"}, "Byte order of a raw file.");
  table.add("raw.skip", skip, {-1, 2147483647}, "bytes",
            "Length of a header to pass over; -1 takes the voxels from the end of the file.");
}

VolumeFile open_raw(const std::filesystem::path& path, const RawSettings& given) {
  const RawSettings settings = with_name(given, lower_case(path.filename().string()));
  if (!settings.given()) {
    throw InputError(
        "a raw file does not say its size and type: give them, as in "
        "--set raw.size=256,256,128 --set raw.type=uint8, or name it like a_256x256x128_uint8.raw");
  }
  VolumeFile file;
  file.size = {settings.size[0], settings.size[1], settings.size[2]};
  file.spacing = to_vector(settings.spacing);
  file.type = &sample_type(settings.type);
  file.big_endian = settings.endian == "big";
  file.validate();
  const bool gzip = lower_case(path.extension().string()) == ".gz";
  file.open = [part = DataPart{path, file.bytes(), 0, settings.skip,
                               gzip ? Compression::kDeflate : Compression::kNone}] {
    return open_parts({part});
  };
  return file;
}

}  // namespace cubesim::io
