#include "io/volumes/dat_reader.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "base/error.hpp"
#include "io/volumes/data_files.hpp"
#include "io/volumes/header_text.hpp"

namespace cubesim::io {
namespace {

HeaderFields read_dat_fields(const std::filesystem::path& path) {
  HeaderLines lines(path);
  HeaderFields fields;
  while (const std::optional<std::string> line = lines.next_filled()) {
    if (line->find('\0') != std::string::npos) {
      throw InputError("it is not a text header; for bare samples, give raw.size and raw.type");
    }
    const std::size_t end = line->find_first_of(": \t");
    if (line->starts_with('#') || end == std::string::npos) continue;
    const std::size_t value = std::min(line->find_first_not_of(": \t", end), line->size());
    fields.add(line->substr(0, end), line->substr(value));
  }
  return fields;
}

}  // namespace

VolumeFile open_dat(const std::filesystem::path& path) {
  const HeaderFields fields = read_dat_fields(path);
  for (const auto& [name, known] : std::map<std::string, std::vector<std::string>>{
           {"ObjectModel", {"i", "density", "intensity"}},
           {"GridType", {"equidistant", "cartesian"}},
           {"SliceOrder", {"+z"}}}) {
    if (fields.has(name)) static_cast<void>(fields.one_of(name, known));
  }
  VolumeFile file;
  std::ranges::copy(fields.integers("Resolution", 3), file.size.begin());
  file.frames = fields.integer("NumFrames", 1);
  if (fields.has("SliceThickness")) {
    file.spacing = glm::make_vec3(fields.numbers("SliceThickness", 3).data());
  }
  file.type = &sample_type(fields.choice<const char*>("Format", {{"uchar", "uint8"},
                                                                 {"byte", "uint8"},
                                                                 {"char", "int8"},
                                                                 {"ushort", "uint16"},
                                                                 {"ushort_12", "uint16"},
                                                                 {"short", "int16"},
                                                                 {"uint", "uint32"},
                                                                 {"int", "int32"},
                                                                 {"uint64", "uint64"},
                                                                 {"int64", "int64"},
                                                                 {"float", "float32"},
                                                                 {"double", "float64"}}));
  file.big_endian =
      fields.has("ByteOrder") && fields.choice<bool>("ByteOrder", {{"big-endian", true},
                                                                   {"bigendian", true},
                                                                   {"big_endian", true},
                                                                   {"little-endian", false},
                                                                   {"littleendian", false},
                                                                   {"little_endian", false}});
  file.validate();
  file.open = [parts = file.parts_in({file_beside(path, fields.text("ObjectFileName"))},
                                     {.spare = file.spare_bytes(), .detached = true})] {
    return open_parts(parts);
  };
  return file;
}

}  // namespace cubesim::io
