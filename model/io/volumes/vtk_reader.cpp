#include "io/volumes/vtk_reader.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/stored_axes.hpp"
#include "io/volumes/text_samples.hpp"
#include "io/volumes/vtk_grid.hpp"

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
  const auto is_encoding = [&] { return before == "binary" || before == "ascii"; };
  for (int line = 0; line < 3 && !(is_encoding() && lines.peek_word() == "dataset"); ++line) {
    before = lower_case(next_vtk_line(lines));
  }
  if (!is_encoding()) throw InputError("its title is not followed by ASCII or BINARY, and DATASET");
  return before == "binary";
}

const SampleType& vtk_type(const std::string& name) {
  HeaderFields array;
  array.add("type", name);
  return sample_type(array.choice<const char*>("type", {{"unsigned_char", "uint8"},
                                                        {"char", "int8"},
                                                        {"signed_char", "int8"},
                                                        {"unsigned_short", "uint16"},
                                                        {"short", "int16"},
                                                        {"unsigned_int", "uint32"},
                                                        {"int", "int32"},
                                                        {"vtkidtype", "int32"},
                                                        {"unsigned_long", "uint64"},
                                                        {"long", "int64"},
                                                        {"vtktypeuint64", "uint64"},
                                                        {"vtktypeint64", "int64"},
                                                        {"float", "float32"},
                                                        {"double", "float64"}}));
}

/// Only the end of the file or one of these can follow an array. Else its type is wrong.
bool starts_vtk_section(const std::string& word) {
  constexpr std::array kKeywords = {
      "scalars",  "color_scalars",       "lookup_table", "vectors",      "normals",    "tensors",
      "tensors6", "texture_coordinates", "global_ids",   "pedigree_ids", "edge_flags", "field",
      "metadata", "cell_data",           "point_data"};
  return std::ranges::find(kKeywords, word) != kKeywords.end();
}

struct VtkArray {
  NamedArray named;
  std::string type;
  std::int64_t tuples = 0;
  std::string section;  ///< POINT_DATA or CELL_DATA. Empty for what belongs to no voxel.
  bool last_of_field = true;
  std::uint64_t position = 0;
};

/// Walks from each array's header to the next's. The lines between arrays become fields.
class VtkWalk {
 public:
  explicit VtkWalk(const std::filesystem::path& path)
      : lines_(path), binary_(is_binary_vtk(lines_)) {}

  /// Those with a number for each voxel. Unless `all` are wanted, it stops once it has one of
  /// scalars.
  std::vector<VtkArray> arrays(bool all) {
    std::vector<VtkArray> found;
    bool has_scalars = false;
    while (found.empty() || !lines_.peek_word().empty()) {
      std::optional<VtkArray> array = read_line();
      if (!array) continue;
      array->position = binary_ ? lines_.offset() : lines_.position();
      array->last_of_field = field_arrays_ == 0;
      if (!array->section.empty() && array->type != "string" && array->type != "bit") {
        found.push_back(*array);
        has_scalars = has_scalars || array->named.components == 1;
      }
      if (has_scalars && !all && array->last_of_field) break;
      skip_samples(*array);
    }
    return found;
  }

  [[nodiscard]] bool binary() const { return binary_; }
  [[nodiscard]] const HeaderFields& fields() const { return fields_; }
  bool section_starts_at(std::uint64_t position) {
    lines_.seek(position);
    return starts_vtk_section(lines_.peek_word());
  }

 private:
  std::optional<VtkArray> read_line() {
    const std::string line = next_vtk_line(lines_);
    std::vector<std::string> words = words_in(line);
    words.resize(4);
    const std::string keyword = lower_case(words[0]);
    if (keyword == "metadata") {
      while (!trim(lines_.next().value_or("")).empty()) continue;
    } else if (field_arrays_ > 0) {
      --field_arrays_;
      if (keyword == "null_array") return std::nullopt;
      VtkArray array = array_of(words[0], words[3], count_in(words[2]));
      array.named.components = count_in(words[1]);
      return array;
    } else if (keyword == "field") {
      field_arrays_ = count_in(words[2].empty() ? words[1] : words[2]);
    } else if (keyword == "point_data" || keyword == "cell_data") {
      section_ = keyword == "point_data" ? "POINT_DATA" : "CELL_DATA";
      tuples_ = count_in(words[1]);
    } else if (section_.empty()) {
      fields_.add(keyword, line.substr(keyword.size()));
      if (keyword == "dataset") require_vtk_image(words[1]);
    } else {
      return attribute(keyword, words);
    }
    return std::nullopt;
  }

  VtkArray attribute(const std::string& keyword, const std::vector<std::string>& words) {
    static const std::map<std::string, int> fixed = {
        {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
        {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
    const std::string colour = binary_ ? "unsigned_char" : "float";
    VtkArray array = array_of(words[1], words[2], tuples_);
    array.named.preferred = keyword.ends_with("scalars");
    if (keyword == "scalars") {
      if (!words[3].empty()) array.named.components = count_in(words[3]);
      if (lines_.peek_word() == "lookup_table") next_vtk_line(lines_);
    } else if (keyword == "color_scalars" || keyword == "texture_coordinates") {
      array.named.components = count_in(words[2]);
      array.type = array.named.preferred ? colour : lower_case(words[3]);
    } else if (keyword == "lookup_table") {
      array = array_of(words[1], colour, 4 * count_in(words[2]));
      array.section.clear();
    } else if (fixed.contains(keyword)) {
      array.named.components = fixed.at(keyword);
    } else {
      throw InputError(
          "'{}' stands where an array should start, so a count or a type before it may be wrong",
          valid_utf8(words[0].substr(0, 40)));
    }
    return array;
  }

  void skip_samples(const VtkArray& array) {
    const std::uint64_t count =
        array.tuples * count_components({{StoredAxis::kComponent, array.named.components}});
    if (array.type == "string") {
      for (std::uint64_t index = 0; index < count; ++index) skip_string();
    } else if (binary_) {
      lines_.seek(array.position +
                  (array.type == "bit" ? (count + 7) / 8 : count * vtk_type(array.type).bytes));
    } else if (!lines_.skip_words(count)) {
      throw InputError("truncated: it ends within the array '{}'", valid_utf8(array.named.name));
    }
  }

  /// In binary, the first two bits say how many bytes its length takes.
  void skip_string() {
    if (!binary_) {
      if (!lines_.next()) throw InputError("truncated: it ends within an array of strings");
      return;
    }
    const int first = lines_.next_byte();
    std::uint64_t length = first & 63;
    for (int byte = 1; byte < 8 >> (first >> 6); ++byte) length = length << 8 | lines_.next_byte();
    lines_.seek(lines_.position() + length);
  }

  [[nodiscard]] VtkArray array_of(const std::string& name, const std::string& type,
                                  std::int64_t tuples) const {
    VtkArray array;
    array.named.name = replace_all(name, "%20", " ");
    array.type = lower_case(type);
    array.tuples = tuples;
    array.section = section_;
    return array;
  }

  static std::int64_t count_in(const std::string& word) {
    const auto count = number_in<std::int64_t>("a count", word);
    if (count < 0 || count > std::int64_t{1} << 36)
      throw InputError("a count of {} is negative or too large", count);
    return count;
  }

  HeaderLines lines_;
  bool binary_;
  HeaderFields fields_;
  std::string section_;
  std::int64_t tuples_ = 0;
  std::int64_t field_arrays_ = 0;  ///< Those of a FIELD that are still to come.
};

}  // namespace

VolumeFile open_vtk(const std::filesystem::path& path, ComponentChoice& component) {
  VtkWalk walk(path);
  const std::vector<VtkArray> arrays = walk.arrays(component.given());
  std::vector<NamedArray> names(arrays.size());
  std::ranges::transform(arrays, names.begin(), &VtkArray::named);
  VolumeFile file;
  const ComponentChoice::Picked picked = component.among(names, file.warnings);
  const VtkArray& array = arrays[picked.array];
  file.type = &vtk_type(array.type);
  file.big_endian = true;
  read_vtk_grid(walk.fields(), array.section == "CELL_DATA", file);
  if (array.tuples != static_cast<std::int64_t>(file.frame_samples())) {
    throw InputError("{} is {}, and its size gives {}", array.section, array.tuples,
                     file.frame_samples());
  }
  take_stored(file, interleaved(file, array.named.components), picked.component,
              [&](VolumeFile& all) {
                if (!walk.binary()) {
                  take_text_samples(
                      all, [path, at = array.position] { return text_from(path, at); },
                      TextForm::kNumbersThenKeyword);
                  return;
                }
                DataPart part{path, all.bytes(), array.position};
                const std::uint64_t size = readable_size(path);
                const bool more = !array.last_of_field ||
                                  walk.section_starts_at(std::min(part.offset + part.bytes, size));
                part.spare = more ? size : all.spare_bytes();
                all.open = [part] { return open_parts({part}); };
              });
  return file;
}

}  // namespace cubesim::io
