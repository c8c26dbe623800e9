#include "io/volumes/vtk_grid.hpp"

#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include <algorithm>

#include "io/volumes/stated_grid.hpp"

namespace cubesim::io {

void require_vtk_image(const std::string& kind) {
  const std::string plain = replace_all(lower_case(kind), "_", "");
  if (plain == "structuredpoints" || plain == "imagedata") return;
  const std::string name = valid_utf8(kind.substr(0, 40));
  if (plain == "polydata") {
    throw InputError(
        "it holds {}, a surface and not a volume; to use it as a mesh, save it as PLY, STL or OBJ",
        name);
  }
  if (plain == "rectilineargrid" || plain == "structuredgrid" || plain == "unstructuredgrid") {
    throw InputError(
        "it holds {} data, whose points need not be evenly spaced; resample it to image data, as "
        "ParaView's Resample To Image does",
        name);
  }
  throw InputError("it holds '{}', and a volume is STRUCTURED_POINTS, or ImageData in one file",
                   name);
}

void read_vtk_grid(const HeaderFields& fields, bool cells, VolumeFile& file) {
  glm::dvec3 first(0);
  if (fields.either({"DIMENSIONS", "Extent"}) == "DIMENSIONS") {
    std::ranges::copy(fields.integers("DIMENSIONS", 3), file.size.begin());
  } else {
    const std::vector<std::int64_t> extent = fields.integers("Extent", 6);
    if (std::ranges::min(extent) < INT32_MIN || std::ranges::max(extent) > INT32_MAX) {
      throw InputError("its Extent, {}, is too large", fields.text("Extent"));
    }
    for (int axis = 0; axis < 3; ++axis) {
      first[axis] = static_cast<double>(extent[2 * axis]);
      file.size[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
    }
  }
  for (int axis = 0; cells && axis < 3; ++axis) {
    if (file.size[axis] <= 1) continue;
    --file.size[axis];
    first[axis] += 0.5;
  }
  file.validate();
  StatedGrid grid{fields.vector(fields.either({"Spacing", "ASPECT_RATIO"}), 0),
                  fields.vector("Origin", 0)};
  if (fields.has("Direction"))
    grid.directions = glm::transpose(glm::make_mat3(fields.numbers("Direction", 9).data()));
  Placement& placement = grid.apply(file);
  placement.origin += placement.axes * first;
}

}  // namespace cubesim::io
