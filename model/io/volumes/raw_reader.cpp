#include "io/volumes/raw_reader.hpp"

#include <algorithm>
#include <map>
#include <regex>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

const std::regex& size_in_name() {
  static const std::regex form(R"((?:^|[^0-9])([0-9]{1,9})x([0-9]{1,9})x([0-9]{1,9})(?![0-9x]))");
  return form;
}

/// The type that a word of a name spells. Words such as "short" count only where they are
/// `expected`.
std::string type_in_word(const std::string& word, bool expected) {
  static const std::map<std::string, std::string> loose = {
      {"uchar", "uint8"},    {"u8", "uint8"},    {"i8", "int8"},       {"ushort", "uint16"},
      {"u16", "uint16"},     {"short", "int16"}, {"i16", "int16"},     {"s16", "int16"},
      {"u32", "uint32"},     {"i32", "int32"},   {"float", "float32"}, {"f32", "float32"},
      {"double", "float64"}, {"f64", "float64"}};
  static const std::regex exact("u?int[0-9]+|float[0-9]+");
  if (expected && loose.contains(word)) return loose.at(word);
  const bool known = std::ranges::count(sample_types(), word, &SampleType::name) > 0;
  return known || (expected && std::regex_match(word, exact)) ? word : "";
}

/// The words of letters and digits, with uint16be taken apart.
std::vector<std::string> name_words(const std::string& text) {
  static const std::regex word("(u?int[0-9]+|float[0-9]+|[uisf][0-9]+(?=[bl]e)|[a-z0-9]+)");
  return {std::sregex_token_iterator(text.begin(), text.end(), word), std::sregex_token_iterator()};
}

/// Short words count only after the type or the size, since they have other meanings.
bool says_big_endian(const std::string& before, const std::string& word) {
  if (word == "bigendian" || (before == "big" && word == "endian")) return true;
  const bool after_type = !type_in_word(before, true).empty();
  if (word == "big") return after_type;
  return (word == "be" || word == "msb") &&
         (after_type || std::regex_search(before, size_in_name()));
}

/// From a name like skull_256x256x128_uint16_be.raw. Parameters that were set come first.
RawSettings with_name(RawSettings settings, const std::string& name) {
  std::smatch found;
  if (std::regex_search(name, found, size_in_name()) && !settings.given()) {
    for (int axis = 0; axis < 3; ++axis) settings.size[axis] = std::stoi(found[axis + 1]);
  }
  const std::vector<std::string> after = name_words(found.empty() ? "" : found.suffix().str());
  std::string type = after.empty() ? "" : type_in_word(after.front(), true);
  std::string before;
  for (const std::string& word : name_words(name)) {
    if (type.empty()) type = type_in_word(word, false);
    if (says_big_endian(before, word)) settings.endian = "big";
    before = word;
  }
  if (settings.type != "auto") return settings;
  settings.type = type.empty() ? "uint8" : type;
  if (std::ranges::count(sample_types(), settings.type, &SampleType::name) == 0) {
    throw InputError("its name gives the type {}, and there is none such", settings.type);
  }
  return settings;
}

VolumeFile raw_shape(const RawSettings& settings) {
  VolumeFile file;
  file.size = {settings.size[0], settings.size[1], settings.size[2]};
  file.spacing = to_vector(settings.spacing);
  if (settings.spacing == RawSettings().spacing) file.unspaced_axes = "xyz";
  file.type = &sample_type(settings.type);
  file.big_endian = settings.endian == "big";
  file.validate();
  return file;
}

DataPart raw_part(const std::filesystem::path& path, const RawSettings& settings) {
  const bool gzip = lower_case(path.extension().string()) == ".gz";
  return {.skip = settings.skip, .compression = gzip ? Compression::kDeflate : Compression::kNone};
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
  VolumeFile file = raw_shape(settings);
  file.open = [parts = file.parts_in({path}, raw_part(path, settings))] {
    return open_parts(parts);
  };
  return file;
}

bool describes_raw_slices(const std::string& folder_name, const RawSettings& given) {
  return given.given() || std::regex_search(lower_case(folder_name), size_in_name());
}

VolumeFile open_raw_slices(const std::string& folder_name,
                           const std::vector<std::filesystem::path>& slices,
                           const RawSettings& given) {
  RawSettings settings = with_name(given, lower_case(folder_name));
  if (settings.size[2] > 1 && settings.size[2] != std::ssize(slices)) {
    throw InputError("it has {} files of slices, and its size gives {}", slices.size(),
                     settings.size[2]);
  }
  settings.size[2] = static_cast<int>(slices.size());
  VolumeFile file = raw_shape(settings);
  DataPart like = raw_part(slices.front(), settings);
  like.detached = true;
  file.open = [parts = file.parts_in(slices, like)] { return open_parts(parts); };
  return file;
}

}  // namespace cubesim::io
