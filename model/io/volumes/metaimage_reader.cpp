#include "io/volumes/metaimage_reader.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/data_files.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/stated_grid.hpp"
#include "io/volumes/stored_axes.hpp"
#include "io/volumes/text_samples.hpp"

namespace cubesim::io {
namespace {

constexpr const char* kDataField = "ElementDataFile";

/// The data's field is the last. Samples or a list of files may follow it.
HeaderFields read_meta_fields(HeaderLines& lines) {
  HeaderFields fields;
  while (!fields.has(kDataField)) {
    const std::optional<std::string> line = lines.next_filled();
    if (!line) throw InputError("its header has no {}", kDataField);
    if (line->starts_with('#') || line->starts_with("//") || line->starts_with("Comment")) continue;
    const std::size_t equals = line->find_first_of("=:");
    if (equals == std::string::npos) {
      throw InputError("not a MetaImage header: '{}' is not NAME = VALUE", line->substr(0, 40));
    }
    std::string value = line->substr(equals + 1);
    // With channels, some writers call the type MET_UCHAR_ARRAY.
    if (line->starts_with("ElementType")) value = replace_all(value, "_ARRAY", "");
    fields.add(line->substr(0, equals), value);
  }
  return fields;
}

const SampleType& meta_type(const HeaderFields& fields) {
  // MET_LONG has 32 bits on every computer.
  return sample_type(fields.choice<const char*>("ElementType", {{"met_char", "int8"},
                                                                {"met_uchar", "uint8"},
                                                                {"met_short", "int16"},
                                                                {"met_ushort", "uint16"},
                                                                {"met_int", "int32"},
                                                                {"met_uint", "uint32"},
                                                                {"met_long", "int32"},
                                                                {"met_ulong", "uint32"},
                                                                {"met_long_long", "int64"},
                                                                {"met_ulong_long", "uint64"},
                                                                {"met_float", "float32"},
                                                                {"met_double", "float64"}}));
}

void read_meta_geometry(const HeaderFields& fields, VolumeFile& file) {
  const auto count = fields.choice<std::size_t>("NDims", {{"2", 2}, {"3", 3}, {"4", 4}});
  const auto given = [&](const std::string& name, std::size_t values, double otherwise) {
    return fields.has(name) ? fields.numbers(name, values) : std::vector(values, otherwise);
  };
  const std::vector<std::int64_t> sizes = fields.integers("DimSize", count);
  const auto spacing = given(fields.either({"ElementSpacing", "ElementSize"}), count, 0);
  const auto origin = given(fields.either({"Offset", "Position", "Origin"}), count, 0);
  const std::string matrix = fields.either({"TransformMatrix", "Rotation", "Orientation"});
  const auto directions = given(matrix, count * count, 0);

  StatedGrid grid{.space = "left-posterior-superior"};
  const int axes = std::min(static_cast<int>(count), 3);
  for (int axis = 0; axis < axes; ++axis) {
    file.size[axis] = sizes[axis];
    grid.spacing[axis] = spacing[axis];
    grid.origin[axis] = origin[axis];
    if (fields.has(matrix)) std::copy_n(&directions[axis * count], axes, &grid.directions[axis].x);
  }
  if (count == 4) file.frames = sizes[3];
  grid.apply(file);

  // ITK, which writes most of these files, ignores both.
  const auto says = [&](const char* name, const char* plain) {
    return fields.has(name) && fields.text(name).find_first_not_of(plain) != std::string::npos;
  };
  if (!fields.has(matrix) && says("AnatomicalOrientation", "?") &&
      !std::string_view("RAI?").starts_with(fields.text("AnatomicalOrientation"))) {
    file.warnings.emplace_back(
        "its AnatomicalOrientation is not applied; only a TransformMatrix turns the axes");
  }
  if (grid.directions != glm::dmat3(1) && says("CenterOfRotation", "0.-+e \t")) {
    file.warnings.emplace_back(
        "its CenterOfRotation is not applied; the axes turn about the Offset");
  }
}

void read_meta_scale(const HeaderFields& fields, VolumeFile& file) {
  file.slope = fields.number("ElementToIntensityFunctionSlope", 1);
  file.intercept = fields.number("ElementToIntensityFunctionOffset", 0);
  if (file.slope != 0) return;
  file.slope = 1;
  file.warnings.emplace_back("its ElementToIntensityFunctionSlope is 0, so 1 is taken");
}

std::vector<std::filesystem::path> meta_data_files(const std::filesystem::path& path,
                                                   const std::string& value, HeaderLines& lines,
                                                   std::int64_t slices) {
  std::vector<std::string> words = words_in(value);
  if (words.empty()) throw InputError("{} is empty", kDataField);
  if (words.front() == "LIST") {
    std::vector<std::filesystem::path> paths;
    while (const auto name = lines.next_filled()) paths.push_back(file_beside(path, *name));
    return paths;
  }
  std::error_code error;
  if (value.find('%') == std::string::npos || exists(path.parent_path() / value, error)) {
    return {file_beside(path, value)};
  }
  // The pattern, which may have spaces, and then up to three of first, last and step.
  std::vector<std::int64_t> range;
  for (; range.size() < 3; words.pop_back()) {
    const auto number = parse_number<int>(words.back());
    if (!number) break;
    range.insert(range.begin(), *number);
  }
  if (range.empty()) range.push_back(1);
  if (range.size() == 1) range.push_back(range.front() + slices - 1);
  range.push_back(1);
  return numbered_beside(path, fmt::format("{}", fmt::join(words, " ")), range[0], range[1],
                         range[2]);
}

void locate_meta_samples(VolumeFile& file, const HeaderFields& fields, HeaderLines& lines,
                         const std::filesystem::path& path) {
  const std::string& data = fields.text(kDataField);
  const bool local = lower_case(data) == "local";
  const std::vector<std::filesystem::path> paths =
      local ? std::vector{path} : meta_data_files(path, data, lines, file.size[2]);
  if (!fields.flag("BinaryData", true)) {
    take_text_samples(
        file,
        [local, paths, at = lines.position()] {
          return local ? text_from(paths.front(), at) : read_texts(paths);
        },
        TextForm::kNumbers);
    return;
  }
  const std::int64_t skip = fields.integer("HeaderSize", 0);
  if (skip < DataPart::kAtEnd) throw InputError("a HeaderSize of {} is invalid", skip);
  DataPart part{.spare = file.spare_bytes(), .detached = !local};
  part.offset = skip > 0 ? skip : local ? lines.offset() : 0;
  if (fields.flag("CompressedData", false)) {
    part.compression = Compression::kDeflate;
    const auto packed = static_cast<std::uint64_t>(fields.integer("CompressedDataSize", 0));
    if (skip < 0 && packed > 0 && paths.size() == 1) {
      part.offset = std::max(readable_size(paths.front()), packed) - packed;
    }
  } else if (skip < 0) {
    part.skip = DataPart::kAtEnd;
  }
  file.open = [parts = file.parts_in(paths, part)] { return open_parts(parts); };
}

}  // namespace

VolumeFile open_metaimage(const std::filesystem::path& path, ComponentChoice& component) {
  HeaderLines lines(path);
  const HeaderFields fields = read_meta_fields(lines);
  const std::int64_t channels = fields.integer("ElementNumberOfChannels", 1);
  const std::int64_t channel = component.among(channels, "channels");
  VolumeFile file;
  file.type = &meta_type(fields);
  file.big_endian =
      fields.flag(fields.either({"BinaryDataByteOrderMSB", "ElementByteOrderMSB"}), false);
  read_meta_geometry(fields, file);
  read_meta_scale(fields, file);
  file.validate();
  take_stored(file, interleaved(file, channels), channel,
              [&](VolumeFile& all) { locate_meta_samples(all, fields, lines, path); });
  return file;
}

}  // namespace cubesim::io
