#include "io/volumes/vtk_reader.hpp"

#include <glm/common.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <fstream>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/text_samples.hpp"

namespace cubesim::io {
namespace {

std::string next_vtk_line(HeaderLines& lines) {
  const std::optional<std::string> line = lines.next_filled();
  if (!line) throw InputError("truncated: it ends before any array of scalars");
  return *line;
}

/// Reads the version, the title and the encoding.
bool is_binary_vtk(HeaderLines& lines) {
  if (!lower_case(next_vtk_line(lines)).starts_with("# vtk datafile")) {
    throw InputError("not a legacy VTK file: it does not start with '# vtk DataFile'");
  }
  // The title may be blank, or any words at all.
  std::string before;
  for (int line = 0; line < 3; ++line) {
    HeaderLines ahead = lines;
    const std::string text = lower_case(next_vtk_line(ahead));
    if (text.starts_with("dataset") && (before == "binary" || before == "ascii")) break;
    before = text;
    lines = std::move(ahead);
  }
  if (before != "binary" && before != "ascii") {
    throw InputError("its title is not followed by ASCII or BINARY, and DATASET");
  }
  return before == "binary";
}

/// Up to the first array's samples. Its type, its components and a FIELD's count become fields too.
HeaderFields read_vtk_fields(HeaderLines& lines, bool binary) {
  HeaderFields fields;
  while (true) {
    const std::string line = next_vtk_line(lines);
    std::vector<std::string> words = words_in(lower_case(line));
    const std::string keyword = words.front();
    const bool has_data = fields.has("POINT_DATA") || fields.has("CELL_DATA");
    if (!has_data || keyword == "point_data") {
      fields.add(keyword, line.substr(keyword.size()));
      if (keyword == "dataset") static_cast<void>(fields.one_of("DATASET", {"structured_points"}));
      continue;
    }
    if (keyword == "field") {
      fields.add("arrays", words.back());
      words = words_in(next_vtk_line(lines));
    }
    words.resize(4);
    if (keyword == "scalars") {
      fields.add("type", words[2]);
      fields.add("components", words[3].empty() ? "1" : words[3]);
      HeaderLines ahead = lines;
      if (lower_case(next_vtk_line(ahead)).starts_with("lookup_table")) lines = std::move(ahead);
    } else if (keyword == "color_scalars") {
      fields.add("type", binary ? "unsigned_char" : "float");
      fields.add("components", words[2]);
    } else if (keyword == "field") {
      fields.add("type", words[3]);
      fields.add("components", words[1]);
    } else {
      throw InputError("its first array is '{}', and must be SCALARS", line.substr(0, 40));
    }
    return fields;
  }
}

void read_vtk_geometry(const HeaderFields& fields, VolumeFile& file) {
  const auto vector = [&](const std::string& name, double otherwise) {
    return fields.has(name) ? glm::make_vec3(fields.numbers(name, 3).data())
                            : glm::dvec3(otherwise);
  };
  const std::string data = fields.either({"POINT_DATA", "CELL_DATA"});
  glm::dvec3 spacing = vector(fields.either({"SPACING", "ASPECT_RATIO"}), 1);
  glm::dvec3 origin = vector("ORIGIN", 0);
  std::ranges::copy(fields.integers("DIMENSIONS", 3), file.size.begin());
  for (int axis = 0; axis < 3; ++axis) {
    if (file.size[axis] == 1 && spacing[axis] == 0) spacing[axis] = 1;
    if (data == "POINT_DATA" || file.size[axis] <= 1) continue;
    --file.size[axis];
    origin[axis] += spacing[axis] / 2;
  }
  file.spacing = glm::abs(spacing);
  file.placement = Placement::upright(origin, spacing);
  file.validate();
  if (fields.integer(data, 0) != static_cast<std::int64_t>(file.frame_samples())) {
    throw InputError("{} is {}, and its DIMENSIONS give {}", data, fields.text(data),
                     file.frame_samples());
  }
}

/// Only the end of the file or a keyword can follow an array. Else its type is wrong.
bool another_section_at(const std::filesystem::path& path, std::uint64_t offset) {
  std::ifstream file(path, std::ios::binary);
  std::string word;
  file.seekg(static_cast<std::streamoff>(offset));
  file.width(32);
  file >> word;
  constexpr std::array kKeywords = {"scalars",  "color_scalars", "lookup_table",        "vectors",
                                    "normals",  "tensors",       "texture_coordinates", "field",
                                    "metadata", "cell_data",     "point_data"};
  return std::ranges::find(kKeywords, lower_case(word)) != kKeywords.end();
}

}  // namespace

VolumeFile open_vtk(const std::filesystem::path& path) {
  HeaderLines lines(path);
  const bool binary = is_binary_vtk(lines);
  const HeaderFields fields = read_vtk_fields(lines, binary);
  if (fields.integer("components", 1) != 1) {
    throw InputError("it has {} components a voxel, and a volume has one",
                     fields.text("components"));
  }
  VolumeFile file;
  file.type = &sample_type(fields.choice<const char*>("type", {{"unsigned_char", "uint8"},
                                                               {"char", "int8"},
                                                               {"signed_char", "int8"},
                                                               {"unsigned_short", "uint16"},
                                                               {"short", "int16"},
                                                               {"unsigned_int", "uint32"},
                                                               {"int", "int32"},
                                                               {"unsigned_long", "uint64"},
                                                               {"long", "int64"},
                                                               {"vtktypeuint64", "uint64"},
                                                               {"vtktypeint64", "int64"},
                                                               {"float", "float32"},
                                                               {"double", "float64"}}));
  file.big_endian = true;
  read_vtk_geometry(fields, file);
  if (!binary) {
    take_text_samples(file, lines.rest(), TextForm::kNumbersThenKeyword);
    return file;
  }
  DataPart part{path, file.bytes(), lines.offset()};
  const bool more =
      fields.integer("arrays", 1) > 1 || another_section_at(path, part.offset + part.bytes);
  part.spare = more ? readable_size(path) : file.spare_bytes();
  file.open = [part] { return open_parts({part}); };
  return file;
}

}  // namespace cubesim::io
