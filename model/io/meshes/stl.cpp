// STL, in text or binary.
#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/meshes/binary_number.hpp"
#include "io/meshes/mesh_formats.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kStlCountAt = 80;
constexpr std::size_t kStlFacetsAt = 84;
constexpr std::uint64_t kStlFacetBytes = 50;

bool stl_size_matches(std::string_view start, std::uint64_t size) {
  return start.size() >= kStlFacetsAt &&
         size == kStlFacetsAt + kStlFacetBytes * load_uint32(&start[kStlCountAt]);
}

/// A binary STL has no mark of its own, and may even begin with "solid".
bool is_binary_stl(std::string_view bytes) {
  if (bytes.size() < kStlFacetsAt) return false;
  if (stl_size_matches(bytes, bytes.size())) return true;
  const std::string_view start = bytes.substr(0, 4096);
  std::string letters = lower_case(start);
  std::erase(letters, '\0');  // Of wide text, or after a solid's name.
  if (letters.find("vertex", letters.find("facet")) != std::string::npos) return false;
  if (letters.find("endsolid") != std::string::npos) return false;
  return std::ranges::any_of(start.substr(kStlCountAt),
                             [](unsigned char byte) { return byte < '\t'; });
}

/// Tools leave the count at 0, or pad the file, so its size has a say too.
std::uint64_t count_stl_facets(std::string_view bytes, MeshBuilder& mesh) {
  const std::uint64_t declared = load_uint32(&bytes[kStlCountAt]);
  const std::uint64_t held = (bytes.size() - kStlFacetsAt) / kStlFacetBytes;
  const std::uint64_t needed = kStlFacetsAt + kStlFacetBytes * declared;
  const auto is_padding = [&](std::uint64_t from) {
    return bytes.find_first_not_of(std::string_view("\0\r\n \x1a", 5), from) ==
           std::string_view::npos;
  };
  if (declared == held || (declared < held && is_padding(needed))) return declared;
  if (load_uint32(&bytes[kStlCountAt], std::endian::big) == held && held > 0) {
    throw InputError("it is big-endian, and a binary STL must be little-endian");
  }
  if (declared > held && declared <= kMaxTriangles) {
    throw InputError("truncated: its header promises {} triangles in {} bytes, and it has {}",
                     declared, needed, bytes.size());
  }
  if (is_padding(kStlFacetsAt + kStlFacetBytes * held)) {
    mesh.warn(fmt::format("its header counts {} triangles, and it holds {}, which are all read",
                          declared, held));
    return held;
  }
  if (declared == 0 || declared > held) {
    throw InputError(
        "it is not STL text, and its {} bytes do not fit the {} triangles that a "
        "binary STL's header would count",
        bytes.size(), declared);
  }
  mesh.warn(fmt::format("the {} bytes after the {} triangles that its header counts are ignored",
                        bytes.size() - needed, declared));
  return declared;
}

MeshBuilder read_binary_stl(std::string_view bytes) {
  const SampleType& single = sample_type("float32");
  MeshBuilder mesh;
  mesh.find_space(bytes.substr(0, kStlCountAt));
  const std::uint64_t facets = count_stl_facets(bytes, mesh);
  mesh.reserve({3 * facets, facets});
  for (std::uint32_t facet = 0; facet < facets; ++facet) {
    const char* numbers = &bytes[kStlFacetsAt + kStlFacetBytes * facet];
    for (int at = 12; at < 48; at += 12) {  // The normal comes first.
      mesh.add_vertex({load_number(numbers + at, single), load_number(numbers + at + 4, single),
                       load_number(numbers + at + 8, single)});
    }
    mesh.add_face(std::array{3 * facet, 3 * facet + 1, 3 * facet + 2});
  }
  return mesh;
}

class TextStlReader {
 public:
  explicit TextStlReader(std::string_view text) : text_(text) { mesh_.find_space(text); }

  MeshBuilder read() && {
    text_.naming_line([&] {
      while (text_.next_line()) {
        for (std::string word = keyword(); !word.empty(); word = keyword()) read_statement(word);
      }
    });
    if (in_solid_ || !corners_.empty()) throw InputError("truncated: it ends before endsolid");
    return std::move(mesh_);
  }

 private:
  std::string keyword() {
    std::string word = lower_case(text_.word());
    if (word.starts_with(kByteOrderMark)) word.erase(0, kByteOrderMark.size());
    return word == "end" ? word + lower_case(text_.word()) : word;
  }

  void read_statement(std::string_view word) {
    if (word == "vertex") {
      corners_.push_back(static_cast<std::uint32_t>(mesh_.vertices()));
      text_.wrapped = true;
      mesh_.add_vertex(text_.point());
      text_.wrapped = false;
    } else if (word == "facet" || word == "endloop" || word == "endfacet") {
      end_facet();
    } else if (word == "solid" || word == "endsolid") {
      end_facet();
      in_solid_ = word == "solid";
      skip_name();
    }
  }

  void end_facet() {
    if (corners_.empty()) return;
    if (corners_.size() < 3) throw InputError("a facet needs three vertices");
    mesh_.add_face(corners_);
    corners_.clear();
  }

  /// A name can be any words. It ends with its line, or where a facet starts.
  void skip_name() {
    for (std::string word = keyword(); !word.empty(); word = keyword()) {
      if (word == "facet" && lower_case(text_.peek()) == "normal") {
        in_solid_ = true;
        return;
      }
      if (word == "endsolid") in_solid_ = false;
    }
  }

  MeshText text_;
  MeshBuilder mesh_;
  std::vector<std::uint32_t> corners_;
  bool in_solid_ = false;
};

}  // namespace

MeshSize declared_in_stl(const std::string& start, std::uint64_t size) {
  const std::uint64_t facets = stl_size_matches(start, size) ? load_uint32(&start[kStlCountAt]) : 0;
  return {3 * facets, facets};
}

MeshBuilder read_stl(MeshFile file) {
  if (is_binary_stl(file.bytes)) return read_binary_stl(file.bytes);
  const std::string text = decode_text(std::move(file.bytes));
  return TextStlReader(text).read();
}

}  // namespace cubesim::io
