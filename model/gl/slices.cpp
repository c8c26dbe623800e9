#include "gl/slices.hpp"

#include <glm/geometric.hpp>

#include <cmath>
#include <numeric>

namespace cubesim::gl {
namespace {

/// The table spans the codes over which the picture can change, with an entry to spare at each end.
Span changing_codes(const Scene& scene, Span threshold) {
  if (scene.projection == Projection::kMax) return {0, kMaxVoxel};
  const auto code = [&](double value) {
    return static_cast<int>(std::clamp<double>(scene.volume.range.voxel_of(value), 0, kMaxVoxel));
  };
  Span codes{code(scene.transfer.first_value()), code(scene.transfer.last_value()) + 1};
  for (const int edge : {threshold.begin, threshold.end}) {
    if (edge > 0 && edge <= kMaxVoxel) codes = hull(codes, {edge - 1, edge + 1});
  }
  return codes;
}

/// For samples `step` finest spacings apart.
std::shared_ptr<const ColourTable> make_table(const Scene& scene, double step, bool with_iso) {
  const Span threshold = with_iso ? scene.threshold : scene.threshold_without_iso;
  const Span codes = changing_codes(scene, threshold);
  const double width = codes.size() / (ColourTable::kEntries - 2.0);
  auto table = std::make_shared<ColourTable>();
  table->scale = static_cast<float>(kMaxVoxel / width / ColourTable::kEntries);
  table->bias = static_cast<float>((1.5 - codes.begin / width) / ColourTable::kEntries);
  for (int entry = 0; entry < ColourTable::kEntries; ++entry) {
    const double code = std::clamp<double>(codes.begin + (entry - 1) * width, 0, kMaxVoxel);
    if (!threshold.contains(static_cast<int>(std::lround(code)))) continue;
    glm::dvec4 colour(code / kMaxVoxel);
    if (scene.projection != Projection::kMax) {
      const double value = scene.volume.range.value_of(code);
      const Material material = with_iso ? scene.classify(value, 0) : scene.transfer.at(value);
      colour = glm::dvec4(material.colour, 1) * (1 - std::pow(1 - material.opacity, step));
    }
    const glm::uvec4 words(colour * double{kMaxVoxel} + 0.5);
    table->red_green[entry] = words.x | words.y << 16;
    table->blue_alpha[entry] = words.z | words.w << 16;
  }
  return table;
}

State slice_state(const Canvas& canvas, double step, bool with_iso) {
  State state = canvas.state();
  state.table = make_table(canvas.scene, step / canvas.scene.volume.finest_spacing(), with_iso);
  state.blend = canvas.scene.projection == Projection::kMax ? Blend::kMax : Blend::kOver;
  state.depth = Depth::kTest;
  return state;
}

/// How far a point on an axis is beyond the eye. In a parallel view the eye is far outside.
double from_eye(const Scene& scene, int axis, double at) {
  if (scene.camera.perspective) return at - scene.camera.eye[axis] / scene.volume.spacing[axis];
  return at + std::copysign(2 * kMaxVolumeSide, scene.camera.forward[axis]);
}

std::vector<const Brick*> back_to_front(const Scene& scene, const std::vector<Brick>& bricks,
                                        int axis) {
  std::vector<const Brick*> order;
  order.reserve(bricks.size());
  for (const Brick& brick : bricks) order.push_back(&brick);
  std::ranges::stable_sort(order, std::greater(), [&](const Brick* brick) {
    return std::max({from_eye(scene, axis, brick->box.low[axis]),
                     -from_eye(scene, axis, brick->box.high[axis]), 0.0});
  });
  return order;
}

}  // namespace

void draw_object_aligned_slices(const Canvas& canvas) {
  const Scene& scene = canvas.scene;
  const glm::dvec3 rate = glm::abs(scene.camera.forward / scene.volume.spacing);
  const int axis = rate.z >= std::max(rate.x, rate.y) ? 2 : rate.y >= rate.x ? 1 : 0;
  glm::dvec3 normal(0);
  normal[axis] = 1;
  State state = slice_state(canvas, 1 / rate[axis], true);
  Proxy proxy;
  for (const Brick* slice : back_to_front(scene, canvas.textures.stack(axis), axis)) {
    const std::optional<Box> part = canvas.shown_part(*slice);
    if (!part) continue;
    const double at = slice->box.low[axis] + 0.5;
    Slicer(*part, normal).slice(ProxyMethod::kMcSlicing, at, proxy);
    canvas.stencil(state, glm::dvec4(normal, -at) * std::copysign(1.0, from_eye(scene, axis, at)));
    canvas.draw(state, *slice, *part, proxy);
  }
}

void draw_view_aligned_slices(const Canvas& canvas, const std::vector<Brick>& bricks,
                              bool with_iso) {
  const glm::dvec4 depth = canvas.view.depth;
  const double step = canvas.sample_step();
  State state = slice_state(canvas, step, with_iso);
  Proxy proxy;
  double done = 0;
  for (const Brick* brick : back_to_front(canvas.scene, bricks, 2)) {
    const std::optional<Box> part = canvas.shown_part(*brick);
    if (!part) continue;
    // All bricks share the planes, one of which goes through voxel 0, 0, 0: along an axis, then,
    // the slices are the volume's own.
    const Slicer slicer(*part, depth);
    const auto first = static_cast<std::int64_t>(std::floor(slicer.furthest() / step));
    const auto last = static_cast<std::int64_t>(std::floor(slicer.nearest() / step));
    for (std::int64_t slice = first; slice >= last; --slice) {
      const double at = static_cast<double>(slice) * step;
      slicer.slice(canvas.settings.proxy, at, proxy);
      if (proxy.polygons > 0) canvas.stencil(state, {glm::dvec3(depth), -at});
      canvas.draw(state, *brick, *part, proxy);
      canvas.context.progress((done += 1.0 / static_cast<double>(first - last + 1)) /
                              static_cast<double>(bricks.size()));
    }
  }
}

}  // namespace cubesim::gl
