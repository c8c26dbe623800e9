#include "io/meshes/ply_header.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"

namespace cubesim::io {
namespace {

const SampleType* ply_type(std::string_view name) {
  static const std::map<std::string_view, std::string_view> old_names = {
      {"char", "int8"}, {"uchar", "uint8"}, {"short", "int16"},   {"ushort", "uint16"},
      {"int", "int32"}, {"uint", "uint32"}, {"float", "float32"}, {"double", "float64"}};
  if (const auto old = old_names.find(name); old != old_names.end()) name = old->second;
  const auto found = std::ranges::find(sample_types(), name, &SampleType::name);
  if (found == sample_types().end()) throw InputError("{} is not a PLY type", quoted_word(name));
  return &*found;
}

PlyProperty read_ply_property(MeshText& text) {
  PlyProperty property;
  if (text.peek() == "list") {
    text.word();
    property.length = ply_type(text.word());
  }
  property.type = ply_type(text.word());
  property.name = lower_case(text.word());
  return property;
}

std::optional<std::endian> ply_byte_order(std::string_view format) {
  if (format == "ascii") return std::nullopt;
  if (format == "binary_little_endian") return std::endian::little;
  if (format == "binary_big_endian") return std::endian::big;
  throw InputError("{} is not a PLY format", quoted_word(format));
}

}  // namespace

std::uint64_t PlyHeader::rows(std::string_view element) const {
  const auto found = std::ranges::find(elements, element, &PlyElement::name);
  return found == elements.end() ? 0 : found->rows;
}

PlyHeader read_ply_header(MeshText& text) {
  if (!text.next_line() || lower_case(text.word()) != "ply") {
    throw InputError("not a PLY file: it does not start with ply");
  }
  return text.naming_line([&] {
    PlyHeader header;
    bool has_vertices = false;
    for (std::string keyword; keyword != "end_header";) {
      text.next_row("end_header");
      keyword = lower_case(text.word());
      if (keyword == "format") {
        header.byte_order = ply_byte_order(lower_case(text.word()));
      } else if (keyword == "element") {
        header.elements.push_back({lower_case(text.word()), text.count()});
        if (header.elements.back().name != "vertex") continue;
        if (has_vertices) throw InputError("it has a second vertex element");
        has_vertices = true;
      } else if (keyword == "property" && !header.elements.empty()) {
        header.elements.back().properties.push_back(read_ply_property(text));
      }
    }
    return header;
  });
}

std::size_t ply_header_size(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t end = std::min(bytes.find_first_of("\r\n", at), bytes.size() - 1) + 1;
    if (trim(bytes.substr(at, end - at)) == "end_header") {
      // The data may start with a line feed, so the first line shows how lines end.
      const bool only_returns = bytes.starts_with("ply\r") && !bytes.starts_with("ply\r\n");
      return only_returns ? end : std::min(bytes.find('\n', at), bytes.size() - 1) + 1;
    }
    at = end;
  }
  return bytes.size();
}

}  // namespace cubesim::io
