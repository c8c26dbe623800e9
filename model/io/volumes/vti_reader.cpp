#include "io/volumes/vti_reader.hpp"

#include <algorithm>

#include "io/input_file.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/stored_axes.hpp"
#include "io/volumes/text_samples.hpp"
#include "io/volumes/vti_blocks.hpp"
#include "io/volumes/vtk_grid.hpp"
#include "io/volumes/xml_elements.hpp"

namespace cubesim::io {
namespace {

const XmlElement& only_element(const std::vector<XmlElement>& elements, std::string_view name) {
  const auto count = std::ranges::count(elements, name, &XmlElement::name);
  if (count != 1) throw InputError("it has {} {} elements, and must have one", count, name);
  return *std::ranges::find(elements, name, &XmlElement::name);
}

/// The arrays with a number for each point or cell.
std::vector<const XmlElement*> voxel_arrays(const std::vector<XmlElement>& elements) {
  std::vector<const XmlElement*> arrays;
  for (const XmlElement& element : elements) {
    const std::string& parent = elements[element.parent].name;
    const std::string type = element.attribute("type");
    if (element.name == "DataArray" && (parent == "PointData" || parent == "CellData") &&
        type != "String" && type != "Bit") {
      arrays.push_back(&element);
    }
  }
  if (arrays.empty()) throw InputError("it has no array of numbers in its PointData or CellData");
  return arrays;
}

/// Appended arrays count from the byte after an underscore.
std::uint64_t appended_start(const std::filesystem::path& path, const XmlElement& appended) {
  const std::unique_ptr<std::istream> file = open_text(path);
  char mark = 0;
  if (!(file->seekg(static_cast<std::streamoff>(appended.content)) >> mark) || mark != '_') {
    throw InputError("its AppendedData does not start with an underscore");
  }
  return file->tellg();
}

void locate_vti_samples(VolumeFile& file, const std::vector<XmlElement>& elements,
                        const XmlElement& element, const std::filesystem::path& path) {
  const HeaderFields root = elements.front().fields();
  const HeaderFields array = element.fields();
  const std::string format = array.one_of("format", {"ascii", "binary", "appended"});
  VtiBlocks blocks{path, element.text.value_or(element.content), file.bytes()};
  if (format == "ascii") {
    const auto text = [path, at = blocks.position] {
      std::string rest = text_from(path, at);
      rest.resize(std::min(rest.find('<'), rest.size()));
      return rest;
    };
    take_text_samples(file, text, TextForm::kNumbers);
    return;
  }
  if (format == "appended") {
    const XmlElement& appended = only_element(elements, "AppendedData");
    const std::int64_t offset = array.integers("offset", 1).front();
    if (offset < 0 || static_cast<std::uint64_t>(offset) > readable_size(path)) {
      throw InputError("truncated: its array's offset, {}, lies outside it", offset);
    }
    blocks.base64 = appended.fields().choice<bool>("encoding", {{"base64", true}, {"raw", false}});
    blocks.position = appended_start(path, appended) + offset;
    if (!blocks.base64) static_cast<void>(HeaderLines(path).offset());  // Refuses UTF-16.
  }
  if (root.has("byte_order"))
    file.big_endian =
        root.choice<bool>("byte_order", {{"bigendian", true}, {"littleendian", false}});
  blocks.big_endian = file.big_endian;
  if (root.has("header_type"))
    blocks.count_bytes = root.choice<int>("header_type", {{"uint32", 4}, {"uint64", 8}});
  if (!elements.front().attribute("compressor").empty()) {
    using enum VtiBlocks::Compressor;
    blocks.compressor =
        root.choice<VtiBlocks::Compressor>("compressor", {{"vtkzlibdatacompressor", kZlib},
                                                          {"vtklz4datacompressor", kLz4},
                                                          {"vtklzmadatacompressor", kLzma}});
  }
  file.open = [blocks] { return blocks.open(); };
}

}  // namespace

VolumeFile open_vti(const std::filesystem::path& path, ComponentChoice& component) {
  const std::vector<XmlElement> elements = read_xml(*open_text(path), "AppendedData");
  if (elements.front().name != "VTKFile")
    throw InputError("not a VTK file: its XML does not start with VTKFile");
  require_vtk_image(elements.front().attribute("type"));
  HeaderFields grid = only_element(elements, "ImageData").fields();
  grid.add("Extent", only_element(elements, "Piece").fields().text("Extent"));

  const std::vector<const XmlElement*> arrays = voxel_arrays(elements);
  std::vector<NamedArray> names;
  for (const XmlElement* array : arrays) {
    const std::string name = array->attribute("Name");
    // A series in one file has an array of the same name for each step.
    const bool scalars = elements[array->parent].attribute("Scalars") == name &&
                         !array->attributes.contains("TimeStep");
    names.push_back({name, array->fields().integer("NumberOfComponents", 1), scalars});
  }
  VolumeFile file;
  const ComponentChoice::Picked picked = component.among(names, file.warnings);
  const XmlElement& array = *arrays[picked.array];
  std::map<std::string, const SampleType*> types;
  for (const SampleType& type : sample_types()) types[type.name] = &type;
  types.erase("float16");
  file.type = array.fields().choice("type", types);
  read_vtk_grid(grid, elements[array.parent].name == "CellData", file);
  if (grid.has("WholeExtent") &&
      words_in(grid.text("WholeExtent")) != words_in(grid.text("Extent"))) {
    file.warnings.push_back(fmt::format("it holds only the piece {} of its WholeExtent, {}",
                                        grid.text("Extent"), grid.text("WholeExtent")));
  }
  take_stored(file, interleaved(file, names[picked.array].components), picked.component,
              [&](VolumeFile& all) { locate_vti_samples(all, elements, array, path); });
  return file;
}

}  // namespace cubesim::io
