#include "gl/canvas.hpp"

#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

namespace cubesim::gl {
namespace {

Box around(const Volume& volume, std::span<const Vertex> solid) {
  Box box = Box::whole(volume.size);
  for (const Vertex& vertex : solid)
    box = {glm::min(box.low, glm::dvec3(vertex)), glm::max(box.high, glm::dvec3(vertex))};
  return box;
}

/// The faces of the cuts that take something from the volume.
std::vector<glm::dvec4> faces_of_cuts(const Scene& scene) {
  std::vector<glm::dvec4> planes;
  for (const Cut& cut : scene.cuts) {
    for (const double side : {1, -1}) {
      const glm::dvec4 plane(cut.step * side, cut.start * side + cut.half_thickness);
      if (Slicer(around(scene.volume, {}), plane).nearest() + plane.w < 0) planes.push_back(plane);
    }
  }
  return planes;
}

}  // namespace

Canvas::Canvas(Api& target, const Scene& shown, const Settings& own, VolumeTextures& volume,
               std::span<const Vertex> clip_solid, const RunContext& run, HostWork& work)
    : api(target),
      scene(shown),
      settings(own),
      textures(volume),
      solid(clip_solid),
      context(run),
      host(work),
      view(scene, around(scene.volume, solid)),
      clip_planes(faces_of_cuts(scene)) {}

State Canvas::state() const {
  State state;
  state.to_clip = view.to_clip();
  state.clip_planes = clip_planes;
  return state;
}

std::optional<Box> Canvas::shown_part(const Brick& brick) const {
  const Box part{glm::max(brick.box.low, scene.section.low),
                 glm::min(brick.box.high, scene.section.high)};
  return glm::all(glm::lessThan(part.low, part.high)) ? std::optional(part) : std::nullopt;
}

// A point is inside if the surface is behind it an odd number of times. The paper sets the stencil
// with back faces and clears it with front faces; parity also serves a mesh that is wound anyhow.
void Canvas::stencil(State& state, const glm::dvec4& plane) const {
  if (solid.empty()) return;
  State behind;
  behind.to_clip = state.to_clip;
  behind.clip_planes = {plane};
  behind.stencil = Stencil::kInvert;
  api.clear_stencil();
  api.draw(behind, Primitive::kTriangles, solid);
  state.stencil = settings.clip.keep == Keep::kInside ? Stencil::kWhereSet : Stencil::kWhereClear;
}

void Canvas::draw(State& state, const Brick& brick, const Box& part, const Proxy& proxy) const {
  host.proxy_operations += proxy.operations;
  state.texture = brick.texture;
  state.to_texture = brick.to_texture;
  if (settings.proxy == ProxyMethod::kRectangles && brick.texture->size.z > 1) {
    state.texture_box = {brick.to_texture * glm::dvec4(part.low, 1),
                         brick.to_texture * glm::dvec4(part.high, 1)};
  }
  const Vertex* first = proxy.vertices.data();
  for (int polygon = 0; polygon < proxy.polygons; first += proxy.corners[polygon++]) {
    api.draw(state, Primitive::kTriangleFan, {first, first + proxy.corners[polygon]});
  }
}

}  // namespace cubesim::gl
