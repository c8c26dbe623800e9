// Wavefront OBJ.
#include <algorithm>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/meshes/mesh_formats.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io {
namespace {

class ObjReader {
 public:
  explicit ObjReader(std::string_view text) : text_(text) {
    text_.continued = true;
    mesh_.first_index = 1;
    mesh_.find_space(text);
  }

  MeshBuilder read() && {
    text_.naming_line([&] {
      while (text_.next_line()) read_statement();
    });
    if (std::cmp_greater(highest_, mesh_.vertices())) {
      throw InputError("line {}: the vertex index {} is out of range: there are {} vertices",
                       highest_line_, highest_, mesh_.vertices());
    }
    if (free_form_) {
      const char* cause = "free-form curves and surfaces are not read; export them as polygons";
      if (!mesh_.has_faces()) throw InputError("it has no faces, and its {}", cause);
      mesh_.warn(fmt::format("its {}", cause));
    }
    return std::move(mesh_);
  }

 private:
  void read_statement() {
    std::string_view keyword = text_.word();
    // Files that were joined have one at each seam.
    if (keyword.starts_with(kByteOrderMark)) keyword.remove_prefix(kByteOrderMark.size());
    if (keyword == "v") {
      mesh_.add_vertex(text_.point());
    } else if (keyword == "f" || keyword == "fo") {
      mesh_.add_face(read_corners());
    } else if (keyword == "l") {
      mesh_.add_polyline(read_corners());
    } else if (keyword == "p") {
      for (const std::uint32_t& corner : read_corners()) mesh_.add_face({&corner, 1});
    } else if (keyword != "vt" && keyword != "vn") {
      skip_statement(keyword);
    }
  }

  void skip_statement(std::string_view keyword) {
    static const std::set<std::string_view> free_form = {"curv", "surf", "bsp",
                                                         "bzp",  "cdc",  "cdp"};
    // Materials, groups and ways to draw, and what only qualifies a free-form statement.
    static const std::set<std::string_view> harmless = {
        "",       "g",      "o",   "s",     "mg",       "usemtl",   "mtllib",     "usemap",
        "maplib", "vc",     "lod", "bevel", "c_interp", "d_interp", "shadow_obj", "trace_obj",
        "vp",     "cstype", "deg", "bmat",  "step",     "curv2",    "parm",       "trim",
        "hole",   "scrv",   "sp",  "end",   "con",      "ctech",    "stech",      "res"};
    if (free_form.contains(keyword)) {
      free_form_ = true;
    } else if (!harmless.contains(keyword) && unknown_.size() < kUnknownNamed &&
               unknown_.insert(keyword).second) {
      mesh_.warn(
          fmt::format("line {}: {} statements are not read", text_.line(), quoted_word(keyword)));
    }
  }

  const std::vector<std::uint32_t>& read_corners() {
    const auto vertices = static_cast<std::int64_t>(mesh_.vertices());
    corners_.clear();
    for (std::string_view word = text_.word(); !word.empty(); word = text_.word()) {
      const auto index = parse_number<std::int64_t>(word.substr(0, word.find('/')));
      if (!index) throw InputError("{} is not a vertex index", quoted_word(word));
      if (*index == 0) {
        throw InputError("a vertex index is 0: this file's indices start at 0, and OBJ's at 1");
      }
      if (*index < -vertices) {
        throw InputError("the vertex index {} reaches back before the first", *index);
      }
      if (*index > highest_) {
        highest_ = *index;
        highest_line_ = text_.line();
      }
      corners_.push_back(static_cast<std::uint32_t>(*index < 0 ? vertices + *index : *index - 1));
    }
    return corners_;
  }

  static constexpr std::size_t kUnknownNamed = 5;

  MeshText text_;
  MeshBuilder mesh_;
  std::vector<std::uint32_t> corners_;
  std::int64_t highest_ = 0;
  std::size_t highest_line_ = 0;
  bool free_form_ = false;
  std::set<std::string_view> unknown_;
};

}  // namespace

MeshBuilder read_obj(MeshFile file) {
  const std::string text = decode_text(std::move(file.bytes));
  return ObjReader(text).read();
}

}  // namespace cubesim::io
