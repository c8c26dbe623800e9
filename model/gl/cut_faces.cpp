#include "gl/cut_faces.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <cmath>

#include "gl/face_filters.hpp"

namespace cubesim::gl {
namespace {

constexpr int kLongestSide = 4096;
constexpr int kMargin = 2;

/// Looks square on at a plane, with a pixel for each finest spacing, and as upright as the camera.
glm::dmat4 square_on(const Scene& scene, const glm::dvec4& plane, glm::ivec2& size) {
  const Volume& volume = scene.volume;
  glm::dvec3 normal = glm::normalize(glm::dvec3(plane) / volume.spacing);
  if (glm::dot(normal, scene.camera.forward) < 0) normal = -normal;
  const Camera& camera = scene.camera;
  const glm::dvec3 right =
      std::abs(glm::dot(normal, camera.down)) < 0.9
          ? glm::normalize(glm::cross(camera.down, normal))
          : glm::normalize(camera.right - normal * glm::dot(normal, camera.right));
  std::array<glm::dvec4, 2> rows{};
  for (int side = 0; side < 2; ++side) {
    const glm::dvec3 along = (side == 0 ? right : glm::cross(right, normal)) * volume.spacing;
    const double extent = glm::dot(glm::abs(along), glm::dvec3(volume.size));
    const double pitch = std::max(volume.finest_spacing(), extent / kLongestSide);
    size[side] = static_cast<int>(std::ceil(extent / pitch - 1e-6)) + 2 * kMargin;
    rows[side] = glm::dvec4(along, -glm::dot(along, glm::dvec3(volume.size - 1) / 2.0)) /
                 (pitch * size[side] / 2);
  }
  return glm::transpose(glm::dmat4(rows[0], rows[1], glm::dvec4(0), glm::dvec4(0, 0, 0, 1)));
}

}  // namespace

CutFaces::CutFaces(const Canvas& canvas, bool gradient_bricks) : canvas_(canvas) {
  if (canvas.settings.clip.filter == FaceFilter::kNone) return;
  for (std::size_t index = 0; index < canvas.clip_planes.size(); ++index) {
    const glm::dvec4& plane = canvas.clip_planes[index];
    glm::ivec2 size(0);
    State state;
    state.to_clip = square_on(canvas.scene, plane, size);
    canvas.api.begin(size);
    Proxy proxy;
    for (const Brick& brick : canvas.textures.bricks(gradient_bricks)) {
      Slicer(brick.box, plane).slice(ProxyMethod::kMcSlicing, -plane.w, proxy);
      canvas.draw(state, brick, brick.box, proxy);
    }
    const Pixels grey = filter_frame_buffer(canvas.api, {{0, size.x}, {0, size.y}},
                                            canvas.settings.clip, canvas.host);
    auto texture = std::make_shared<Texture>(glm::ivec3(size, 1), 1);
    texture->computed = true;
    std::ranges::transform(grey.values, texture->texels.data(), [](float value) {
      return std::lround(std::clamp(value, 0.0F, 1.0F) * kMaxVoxel);
    });
    glm::dmat4 halve(0.5);
    halve[3] = {0.5, 0.5, 0.5, 1};
    faces_.push_back({index, {canvas.scene.section, texture, halve * state.to_clip}});
  }
}

void CutFaces::draw() const {
  for (const auto& [index, picture] : faces_) {
    const std::optional<Box> part = canvas_.shown_part(picture);
    if (!part) continue;
    State state = canvas_.state();
    state.clip_planes.erase(state.clip_planes.begin() + static_cast<std::ptrdiff_t>(index));
    state.depth = Depth::kTestAndWrite;
    const Camera& camera = canvas_.scene.camera;
    const glm::dvec3 spacing = canvas_.scene.volume.spacing;
    const glm::dvec4& plane = canvas_.clip_planes[index];
    const double away = camera.perspective ? -glm::dot(plane, glm::dvec4(camera.eye / spacing, 1))
                                           : glm::dot(glm::dvec3(plane), camera.forward / spacing);
    canvas_.stencil(state, plane * std::copysign(1.0, away));
    // A face stands a hair outside its plane, or a slice in that plane would fight it for the
    // depth.
    constexpr double kHair = 0.01;
    Proxy proxy;
    Slicer(*part, plane)
        .slice(ProxyMethod::kMcSlicing, -plane.w - kHair * glm::length(glm::dvec3(plane)), proxy);
    canvas_.draw(state, picture, *part, proxy);
  }
}

}  // namespace cubesim::gl
