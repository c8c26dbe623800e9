#include "io/volumes/dat_reader.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "base/error.hpp"
#include "io/input_file.hpp"
#include "io/volumes/data_files.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/stated_grid.hpp"
#include "io/volumes/stored_axes.hpp"

namespace cubesim::io {
namespace {

/// Three 16-bit sizes, and then just so many 16-bit samples.
std::optional<VolumeFile> open_binary_dat(const std::filesystem::path& path) {
  constexpr std::size_t kHeader = 6;
  const std::string start = read_start(path, kHeader);
  if (start.size() < kHeader) return std::nullopt;
  VolumeFile file;
  file.type = &sample_type("uint16");
  for (int axis = 0; axis < 3; ++axis) {
    file.size[axis] = static_cast<std::uint8_t>(start[2 * axis]) |
                      static_cast<std::uint8_t>(start[2 * axis + 1]) << 8;
  }
  if (file.bytes() + kHeader != readable_size(path)) return std::nullopt;
  file.validate();
  file.unspaced_axes = "xyz";
  file.open = [part = DataPart{path, file.bytes(), kHeader}] { return open_parts({part}); };
  return file;
}

HeaderFields read_dat_fields(const std::filesystem::path& path) {
  HeaderLines lines(path);
  HeaderFields fields;
  while (const std::optional<std::string> line = lines.next_filled()) {
    if (line->find('\0') != std::string::npos) {
      throw InputError(
          "it is neither a text header, nor three 16-bit sizes and so many samples; for bare "
          "samples, give raw.size and raw.type");
    }
    std::size_t end = line->find_first_of(": \t");
    if (line->starts_with('#') || end == std::string::npos) continue;
    std::string name = line->substr(0, end);
    // Voreen's matrix takes four lines of this name, each with its row's.
    if (const std::size_t row = line->find("row", end);
        name == "TransformMatrix" && row != std::string::npos) {
      name += " " + line->substr(row, 4);
      end = row + 4;
    }
    fields.add(name, line->substr(std::min(line->find_first_not_of(": \t", end), line->size())));
  }
  return fields;
}

/// Gives `file` its type, and returns the channels of a voxel.
std::int64_t read_dat_format(const HeaderFields& fields, VolumeFile& file) {
  std::map<std::string, std::string> types = {
      {"uchar", "uint8"},      {"byte", "uint8"},    {"char", "int8"},     {"ushort", "uint16"},
      {"ushort_12", "uint16"}, {"uint12", "uint16"}, {"short", "int16"},   {"uint", "uint32"},
      {"int", "int32"},        {"float", "float32"}, {"double", "float64"}};
  for (const SampleType& each : sample_types()) types[each.name] = each.name;
  const std::string format = lower_case(fields.text("Format"));
  // Inviwo's vectors, such as Vec3UINT8.
  if (format.size() > 4 && format.starts_with("vec") && types.contains(format.substr(4))) {
    file.type = &sample_type(types.at(format.substr(4)));
    return number_in<int>("Format", format.substr(3, 1));
  }
  file.type = &sample_type(fields.choice("Format", types));
  if (!fields.has("ObjectModel")) return 1;
  return fields.choice<int>(
      "ObjectModel",
      {{"i", 1}, {"density", 1}, {"intensity", 1}, {"la", 2}, {"rgb", 3}, {"rgba", 4}});
}

bool is_big_endian_dat(const HeaderFields& fields) {
  if (!fields.has("ByteOrder")) return !fields.flag("LittleEndian", true);
  return fields.choice<bool>("ByteOrder", {{"big-endian", true},
                                           {"bigendian", true},
                                           {"big_endian", true},
                                           {"little-endian", false},
                                           {"littleendian", false},
                                           {"little_endian", false}});
}

/// Inviwo's basis spans the whole volume from the corner at its offset, and is written by rows.
StatedGrid dat_grid(const HeaderFields& fields, VolumeFile& file) {
  StatedGrid grid{fields.vector(fields.either({"SliceThickness", "Spacing"}), 0),
                  fields.vector("Offset", 0)};
  if (fields.has("BasisVector1") || fields.has("BasisVector2") || fields.has("BasisVector3")) {
    const glm::dmat3 basis = glm::transpose(glm::dmat3(fields.vector("BasisVector1", 0),
                                                       fields.vector("BasisVector2", 0),
                                                       fields.vector("BasisVector3", 0)));
    for (int axis = 0; axis < 3; ++axis) {
      if (glm::length(basis[axis]) == 0)
        throw InputError("its three BasisVectors do not span space");
      const glm::dvec3 step = basis[axis] / static_cast<double>(file.size[axis]);
      grid.spacing[axis] = glm::length(step);
      grid.directions[axis] = glm::normalize(step);
      grid.origin += fields.has("Offset") ? step / 2.0 : (step - basis[axis]) / 2.0;
    }
  }
  const auto unit = [&](const char* name) { return fields.has(name) ? fields.text(name) : ""; };
  grid.spacing *=
      unit_factors({unit("Axis1Unit"), unit("Axis2Unit"), unit("Axis3Unit")}, file.warnings);
  return grid;
}

/// A matrix from the grid into the world, whose four rows have these names.
void apply_dat_matrix(const HeaderFields& fields, const std::string& name, int first_row,
                      StatedGrid& grid) {
  if (!fields.has(fmt::format("{}{}", name, first_row))) return;
  glm::dmat3 turn(1);
  glm::dvec3 shift(0);
  for (int row = 0; row < 3; ++row) {
    const std::vector<double> numbers =
        fields.numbers(fmt::format("{}{}", name, first_row + row), 4);
    for (int column = 0; column < 3; ++column) turn[column][row] = numbers[column];
    shift[row] = numbers[3];
  }
  grid.directions = turn * grid.directions;
  grid.origin = turn * grid.origin + shift;
}

/// Inviwo maps the samples' DataRange onto the ValueRange.
void read_dat_scale(const HeaderFields& fields, VolumeFile& file) {
  if (!fields.has("ValueRange")) return;
  if (fields.has("DataRange")) {
    const std::vector<double> data = fields.numbers("DataRange", 2);
    const std::vector<double> values = fields.numbers("ValueRange", 2);
    if (data == values) return;
    if (data[0] != data[1]) {
      file.slope = (values[1] - values[0]) / (data[1] - data[0]);
      file.intercept = values[0] - data[0] * file.slope;
      return;
    }
  }
  file.warnings.emplace_back(
      "its ValueRange is not applied, since it has no DataRange to map from");
}

}  // namespace

VolumeFile open_dat(const std::filesystem::path& path, ComponentChoice& component) {
  if (std::optional<VolumeFile> binary = open_binary_dat(path)) return *binary;
  const HeaderFields fields = read_dat_fields(path);
  for (const auto& [name, known] : std::map<std::string, std::vector<std::string>>{
           {"GridType", {"equidistant", "cartesian"}}, {"SliceOrder", {"+z"}}}) {
    if (fields.has(name)) static_cast<void>(fields.one_of(name, known));
  }
  VolumeFile file;
  std::ranges::copy(fields.integers(fields.either({"Resolution", "Dimensions", "Dimension"}), 3),
                    file.size.begin());
  file.frames = fields.integer(fields.either({"NumFrames", "Sequences"}), 1);
  file.big_endian = is_big_endian_dat(fields);
  const std::int64_t channels = read_dat_format(fields, file);
  const std::int64_t channel = component.among(
      channels,
      fmt::format("channels ({})", fields.text(fields.either({"ObjectModel", "Format"}))));
  file.validate();
  StatedGrid grid = dat_grid(fields, file);
  apply_dat_matrix(fields, "WorldVector", 1, grid);
  apply_dat_matrix(fields, "TransformMatrix row", 0, grid);
  grid.apply(file);
  if (fields.has("TransformMatrix"))
    file.warnings.emplace_back("its TransformMatrix is not in rows, and is not applied");
  read_dat_scale(fields, file);

  const std::int64_t skip = fields.integer("ByteOffset", 0);
  if (skip < 0) throw InputError("a ByteOffset of {} is invalid", skip);
  const std::filesystem::path data =
      file_beside(path, fields.text(fields.either({"ObjectFileName", "RawFile"})));
  take_stored(file, interleaved(file, channels), channel, [&](VolumeFile& all) {
    all.open = [parts = all.parts_in(
                    {data}, {.skip = skip, .spare = all.spare_bytes(), .detached = true})] {
      return open_parts(parts);
    };
  });
  return file;
}

}  // namespace cubesim::io
