#include "io/volumes/tiff_description.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <sstream>

#include "io/input_file.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/xml_elements.hpp"

namespace cubesim::io {
namespace {

std::int64_t plane_count(const HeaderFields& fields, const std::string& name) {
  const std::int64_t count = fields.integer(name, 1);
  if (count < 1 || count > kMaxFrames)
    throw InputError("its description gives {} as {}, which is empty or too large", name, count);
  return count;
}

void read_imagej(const std::string& text, glm::dvec3 resolution, std::int64_t pages,
                 TiffDescription& stack) {
  HeaderFields fields;
  for (const std::string& line : split(text, "\n")) {
    const std::size_t equals = line.find('=');
    if (equals != std::string::npos && !fields.has(line.substr(0, equals)))
      fields.add(line.substr(0, equals), line.substr(equals + 1));
  }
  stack.writer = "ImageJ";
  stack.channels = plane_count(fields, "channels");
  stack.frames = plane_count(fields, "frames");
  const std::int64_t images = fields.has("images") ? plane_count(fields, "images") : pages;
  stack.slices = fields.has("slices")
                     ? plane_count(fields, "slices")
                     : std::max<std::int64_t>(images / stack.channels / stack.frames, 1);

  const auto unit = [&](const char* name) {
    const std::string key = fields.either({name, "unit"});
    return fields.has(key) ? fields.text(key) : "";
  };
  const bool calibrated =
      fields.has("unit") || fields.has("spacing") || resolution.x != resolution.y;
  for (int axis = 0; calibrated && axis < 2; ++axis) {
    if (resolution[axis] > 0) stack.grid.spacing[axis] = 1 / resolution[axis];
  }
  stack.grid.spacing.z = fields.number("spacing", 0);
  stack.grid.spacing *= unit_factors({unit("unit"), unit("yunit"), unit("zunit")}, stack.warnings);
  for (int axis = 0; axis < 3; ++axis) {
    const double step = stack.grid.spacing[axis] == 0 ? 1 : stack.grid.spacing[axis];
    stack.grid.origin[axis] -= fields.number(fmt::format("{}origin", "xyz"[axis]), 0) * step;
  }
  // Function 0 is the straight line, by which ImageJ also stores signed values.
  if (const std::int64_t function = fields.integer("cf", -1); function == 0) {
    stack.intercept = fields.number("c0", 0);
    stack.slope = fields.number("c1", 1);
  } else if (function > 0) {
    stack.warnings.push_back(fmt::format(
        "ImageJ's calibration function {} is not applied; values are as they are stored",
        function));
  }
}

/// Takes note of where a TiffData element puts its planes.
void read_ome_pages(const HeaderFields& data, std::int64_t pages, TiffDescription& stack) {
  const auto index = [&](const char* name, std::int64_t count) {
    const std::int64_t value = data.integer(name, 0);
    if (value < 0 || value >= count)
      throw InputError("its OME description has a {} of {}, which is out of range", name, value);
    return value;
  };
  const std::int64_t plane =
      stack.plane_of(index("FirstZ", stack.slices), index("FirstT", stack.frames),
                     index("FirstC", stack.channels));
  const std::int64_t page = index("IFD", pages);
  const std::int64_t count =
      std::min(data.integer("PlaneCount", data.has("IFD") ? 1 : pages), pages - page);
  for (std::int64_t step = 0; step < count; ++step) {
    if (!stack.pages_of_planes.emplace(plane + step, page + step).second) {
      throw InputError("its OME description gives plane {} twice", plane + step);
    }
  }
}

void read_ome(const std::string& text, int samples, std::int64_t pages, TiffDescription& stack) {
  std::istringstream document(valid_utf8(text));
  const std::vector<XmlElement> elements =
      naming_file("its OME description", [&] { return read_xml(document); });
  const auto pixels = std::ranges::find(elements, "Pixels", &XmlElement::name);
  if (pixels == elements.end()) {
    stack.warnings.emplace_back(
        "its OME description is in another file, which is not read, so its pages are taken as "
        "slices");
    return;
  }
  const HeaderFields fields = pixels->fields();
  stack.writer = "OME";
  stack.slices = plane_count(fields, "SizeZ");
  stack.frames = plane_count(fields, "SizeT");
  stack.channels = std::max<std::int64_t>(plane_count(fields, "SizeC") / samples, 1);
  stack.order =
      fields.one_of("DimensionOrder", {"xyzct", "xyztc", "xyczt", "xyctz", "xytzc", "xytcz"})
          .substr(2);
  std::array<std::string, 3> units;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = fmt::format("PhysicalSize{}", "XYZ"[axis]);
    stack.grid.spacing[axis] = fields.number(name, 0);
    if (fields.has(name)) units[axis] = pixels->attribute(name + "Unit", "um");
  }
  stack.grid.spacing *= unit_factors(units, stack.warnings);
  if (const auto images = std::ranges::count(elements, "Pixels", &XmlElement::name); images > 1) {
    stack.warnings.push_back(
        fmt::format("its OME description has {} images, and only the first is read", images));
    stack.has_further_pages = true;
  }
  if (stack.planes() > pages) return;  // The others are in other files.
  for (const XmlElement& element : elements) {
    if (element.name == "TiffData" && &elements[element.parent] == &*pixels)
      read_ome_pages(element.fields(), pages, stack);
  }
}

/// tifffile gives the array's shape, whose first indices count the pages, and perhaps their
/// letters.
void read_tifffile(const std::string& text, std::int64_t pages, TiffDescription& stack) {
  const nlohmann::json json = nlohmann::json::parse(text, nullptr, false);
  if (!json.is_object() || !json.contains("shape") || !json["shape"].is_array()) return;
  std::vector<std::int64_t> counts;
  std::string letters;
  const std::string axes = json.contains("axes") && json["axes"].is_string()
                               ? lower_case(json["axes"].get<std::string>())
                               : "";
  std::int64_t product = 1;
  for (std::size_t index = 0; index < json["shape"].size() && product < pages; ++index) {
    const nlohmann::json& count = json["shape"][index];
    if (!count.is_number_unsigned() || count == 0 || count > pages) return;
    if (count == 1) continue;
    product *= counts.emplace_back(count.get<std::int64_t>());
    letters += index < axes.size() ? axes[index] : '?';
  }
  if (product != pages || counts.empty()) return;
  // Indices without one of these letters are slices, time and channels, from the last back.
  std::string order;
  for (std::size_t index = counts.size(); index-- > 0;) {
    const auto taken = [&](char letter) {
      return (order + letters).find(letter) != std::string::npos;
    };
    std::string free = "ztc";
    if (free.find(letters[index]) != std::string::npos &&
        order.find(letters[index]) == std::string::npos) {
      free = letters.substr(index, 1);
    } else {
      std::erase_if(free, taken);
    }
    if (free.empty())
      throw InputError("its pages have {} indices, which are not slices, time and channels",
                       counts.size());
    order += free.front();
    (free.front() == 'z'   ? stack.slices
     : free.front() == 't' ? stack.frames
                           : stack.channels) = counts[index];
  }
  stack.writer = "tifffile";
  stack.order = order;
}

}  // namespace

TiffDescription::TiffDescription(const std::string& text, glm::dvec3 resolution, int samples,
                                 std::int64_t pages) {
  if (text.starts_with("ImageJ=") || text.starts_with("SCIFIO=")) {
    read_imagej(text, resolution, pages, *this);
  } else if (trim(text).starts_with('<') && text.find("openmicroscopy") != std::string::npos) {
    read_ome(std::string(trim(text)), samples, pages, *this);
  } else if (text.starts_with('{')) {
    read_tifffile(text, pages, *this);
  }
  if (writer.empty()) slices = pages;
}

std::int64_t TiffDescription::plane_of(std::int64_t slice, std::int64_t frame,
                                       std::int64_t channel) const {
  std::int64_t plane = 0;
  std::int64_t stride = 1;
  for (const char letter : order) {
    plane += stride * (letter == 'z' ? slice : letter == 't' ? frame : channel);
    stride *= letter == 'z' ? slices : letter == 't' ? frames : channels;
  }
  return plane;
}

std::int64_t TiffDescription::page_of(std::int64_t plane) const {
  if (pages_of_planes.empty()) return plane;
  const auto found = pages_of_planes.find(plane);
  if (found == pages_of_planes.end())
    throw InputError("its OME description has no page for plane {}", plane);
  return found->second;
}

}  // namespace cubesim::io
