#include "inventor/view.hpp"

#include <Inventor/elements/SoClipPlaneElement.h>
#include <Inventor/elements/SoLightElement.h>
#include <Inventor/elements/SoModelMatrixElement.h>
#include <Inventor/elements/SoProjectionMatrixElement.h>
#include <Inventor/elements/SoViewingMatrixElement.h>
#include <Inventor/elements/SoViewportRegionElement.h>
#include <Inventor/lists/SoNodeList.h>
#include <Inventor/nodes/SoDirectionalLight.h>
#include <Inventor/nodes/SoPointLight.h>
#include <Inventor/nodes/SoSpotLight.h>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace cubesim::inventor {
namespace {

// The ranges of view.zoom, view.fov and image.size, the first two with room for rounding.
constexpr double kMostZoom = 99.9;
constexpr double kWidestTangent = 3.73;
constexpr int kMostPixels = 8192;
// The picture of a volume far off the window's middle may be larger than the window, up to these.
constexpr int kPannedWindows = 3;
constexpr int kPannedPixels = 1536;
constexpr double kEndless = std::numeric_limits<double>::infinity();

glm::dmat4 to_glm(const SbMatrix& matrix) {
  return glm::dmat4(glm::make_mat4(matrix[0]));
}

glm::dvec3 to_glm(const SbVec3f& vector) {
  return {vector[0], vector[1], vector[2]};
}

bool invertible(const glm::dmat4& matrix) {
  const glm::dmat4 inverse = glm::inverse(matrix);
  return std::all_of(glm::value_ptr(inverse), glm::value_ptr(inverse) + 16,
                     [](double value) { return std::isfinite(value); });
}

void add_note(View& view, const std::string& note) {
  if (std::ranges::find(view.notes, note) == view.notes.end()) view.notes.push_back(note);
}

/// Chooses the square. It must be centred on the origin, and cover what the window shows of the
/// volume, with pixels as large as the window's.
void choose_square(View& view, const Placement& placement, const Description& volume) {
  const glm::dvec3 right = glm::cross(view.direction, view.up);
  const auto extent = [&](const glm::dvec3& point) {
    return std::max(std::abs(glm::dot(point, right)), std::abs(glm::dot(point, view.up)));
  };
  const auto on_square = [&](double x, double y) -> std::optional<glm::dvec3> {
    const glm::dvec3 origin = placement.origin(x, y);
    const glm::dvec3 ray = placement.direction(x, y);
    const double along = glm::dot(ray, view.direction);
    if (along <= 0) return std::nullopt;
    return origin - ray * (glm::dot(origin, view.direction) / along);
  };

  // These two are half sides.
  double window = 0;
  double box = 0;
  double radius = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const auto seen = on_square(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1);
    window = std::max(window, seen ? extent(*seen) : kEndless);
    glm::dvec3 point{};
    glm::dvec3 faded{};  // Interpolation reaches a little beyond the box.
    for (int axis = 0; axis < 3; ++axis) {
      const glm::dvec3 half = to_glm(volume.edges[axis]) * (corner >> axis & 1 ? 0.5 : -0.5);
      point += half;
      faded += half * (1 + 2.0 / volume.size[axis]);
    }
    radius = std::max(radius, glm::length(point));
    box = std::max(box, extent(faded));
    if (view.distance > 0) {
      const double depth = view.distance + glm::dot(faded, view.direction);
      box = std::max(box, depth > 0 ? extent(faded) * view.distance / depth : kEndless);
    }
  }
  if (view.distance == 0) box = std::min(box, radius);

  const int width = placement.viewport[2];
  const int height = placement.viewport[3];
  const glm::dvec4 middle = placement.projection * placement.to_eye[3];
  const double depth = view.distance > 0 ? (middle.w > 0 ? middle.w : view.distance) : 0;
  const auto pixel_step = [&](double x, double y) {
    const glm::dvec3 step = placement.origin(x, y) - placement.origin(0, 0) +
                            depth * (placement.direction(x, y) - placement.direction(0, 0));
    return glm::length(step - view.direction * glm::dot(step, view.direction));
  };
  const double pitch = std::min(pixel_step(2.0 / width, 0), pixel_step(0, 2.0 / height));

  const double widest =
      view.distance > 0 ? std::min(view.distance * kWidestTangent, radius * kMostZoom) : kEndless;
  if (std::min(window, box) > widest) {
    add_note(view, "Only what lies within 75 degrees of the volume's middle is drawn.");
  }
  double half = std::max(std::min({window, box, widest}), radius / kMostZoom);
  // A centred volume gets the picture that `render` would make for this window.
  const int shorter = std::min(width, height);
  const bool centred = middle.w > 0 && std::abs(middle.x) * width < middle.w &&
                       std::abs(middle.y) * height < middle.w;
  const double filling = shorter * pitch / 2;
  if (centred && filling < std::min(widest, radius * kMostZoom)) half = std::max(half, filling);

  // With the window's parity, the centres of the pixels coincide.
  const double pixels = shorter + 2 * std::ceil(half / pitch - shorter / 2.0 - 0.02);
  const int panned = std::min(kPannedWindows * shorter, kPannedPixels);
  const int most = std::min(std::max({width, height, panned}), kMostPixels);
  view.pixels = static_cast<int>(std::clamp<double>(pixels, 1, most));
  view.span = pixels > most ? 2 * half : view.pixels * pitch;
  view.span = std::min({view.span, 2 * widest, 2 * radius * kMostZoom});
  if (pixels > most) {
    add_note(view, "The picture is coarser than the window, which shows only a small part of it.");
  }
}

void gather_lights(View& view, SoState* state, const Placement& placement) {
  const SoNodeList& lights = SoLightElement::getLights(state);
  for (int i = 0; i < lights.getLength(); ++i) {
    const auto* light = static_cast<const SoLight*>(lights[i]);
    const glm::dmat4 to_object = placement.from_eye * to_glm(SoLightElement::getMatrix(state, i));
    const glm::dvec3 colour = to_glm(light->color.getValue());
    double intensity = light->intensity.getValue() * glm::dot(colour, {0.299, 0.587, 0.114});
    glm::dvec3 towards{};
    if (const auto* distant = dynamic_cast<const SoDirectionalLight*>(light)) {
      towards = to_object * glm::dvec4(-to_glm(distant->direction.getValue()), 0);
    } else if (const auto* point = dynamic_cast<const SoPointLight*>(light)) {
      towards = to_object * glm::dvec4(to_glm(point->location.getValue()), 1);
    } else if (const auto* spot = dynamic_cast<const SoSpotLight*>(light)) {
      towards = to_object * glm::dvec4(to_glm(spot->location.getValue()), 1);
      const glm::dvec3 axis = to_object * glm::dvec4(to_glm(spot->direction.getValue()), 0);
      const double cosine = -glm::dot(glm::normalize(towards), glm::normalize(axis));
      intensity *= cosine > std::max(0.0F, std::cos(spot->cutOffAngle.getValue()))
                       ? std::pow(cosine, 128 * spot->dropOffRate.getValue())
                       : 0;
    }
    if (!light->isOfType(SoDirectionalLight::getClassTypeId())) {
      add_note(view, "A point or spot light shines on the whole volume as it does on its middle.");
    }
    if (!(intensity > 0) || !std::isnormal(glm::length(towards))) continue;
    if (colour.r != colour.g || colour.g != colour.b) {
      add_note(view, "A coloured light shines on the volume as a white one of the same luminance.");
    }
    // Inventor's fields are floats, so more digits would only clutter the config.toml.
    view.lights.emplace_back(glm::normalize(towards), std::round(intensity * 1e6) / 1e6);
  }
  std::ranges::sort(view.lights, std::greater(), [](const auto& light) { return light.w; });
}

void gather_planes(View& view, SoState* state) {
  const glm::dmat4 to_world = to_glm(SoModelMatrixElement::get(state));
  const SoClipPlaneElement* planes = SoClipPlaneElement::getInstance(state);
  for (int i = 0; i < planes->getNum(); ++i) {
    const SbPlane& world = planes->get(i, TRUE);
    const glm::dvec4 plane =
        glm::dvec4(to_glm(world.getNormal()), -world.getDistanceFromOrigin()) * to_world;
    const double length = glm::length(glm::dvec3(plane));
    if (std::isnormal(length) && std::isfinite(plane.w)) view.planes.push_back(plane / length);
  }
}

}  // namespace

std::optional<Placement> Placement::from(SoState* state, const Description& volume) {
  const SbViewportRegion& region = SoViewportRegionElement::get(state);
  const SbVec2s corner = region.getViewportOriginPixels();
  const SbVec2s size = region.getViewportSizePixels();
  const glm::dmat4 projection = to_glm(SoProjectionMatrixElement::get(state));
  const glm::dmat4 to_eye =
      to_glm(SoViewingMatrixElement::get(state)) * to_glm(SoModelMatrixElement::get(state));
  if (size[0] < 1 || size[1] < 1 || !invertible(to_eye) || !invertible(projection)) {
    return std::nullopt;
  }
  Placement placement{
      projection, to_eye, glm::inverse(to_eye), {corner[0], corner[1], size[0], size[1]}};
  const double nearest = (volume.edges[0] + volume.edges[1] + volume.edges[2]).length() / 200;
  if (placement.perspective() && glm::length(placement.origin(0, 0)) < nearest) {
    placement.from_eye[3] = glm::dvec4(-glm::normalize(placement.direction(0, 0)) * nearest, 1);
    placement.to_eye = glm::inverse(placement.from_eye);
  }
  return placement;
}

glm::dvec3 Placement::origin(double x, double y) const {
  if (perspective()) return from_eye[3];
  const glm::dmat4& p = projection;
  return from_eye * glm::dvec4((x - p[3][0]) / p[0][0], (y - p[3][1]) / p[1][1], 0, 1);
}

glm::dvec3 Placement::direction(double x, double y) const {
  if (!perspective()) return -from_eye[2];
  const glm::dmat4& p = projection;
  return from_eye * glm::dvec4((x + p[2][0]) / p[0][0], (y + p[2][1]) / p[1][1], -1, 0);
}

View::View(SoState* state, const Placement& placement, const Description& volume)
    : direction(-glm::normalize(glm::dvec3(placement.from_eye[2]))) {
  if (placement.perspective()) {
    direction = -glm::normalize(placement.origin(0, 0));
    distance = glm::length(placement.origin(0, 0));
  }
  // The second choice serves when the volume is straight above or below the eye.
  for (const int axis : {1, 2}) {
    up = glm::normalize(glm::dvec3(placement.from_eye[axis]));
    up -= direction * glm::dot(up, direction);
    if (glm::length(up) > 1e-6) break;
  }
  up = glm::normalize(up);
  choose_square(*this, placement, volume);
  gather_lights(*this, state, placement);
  gather_planes(*this, state);
}

bool View::matches(const View& other) const {
  constexpr double kRounding = 3e-6;
  const auto close = [](const glm::dvec4& a, const glm::dvec4& b, double scale) {
    return glm::distance(glm::dvec3(a), glm::dvec3(b)) <= kRounding &&
           std::abs(a.w - b.w) <= kRounding * scale;
  };
  return pixels == other.pixels && notes == other.notes &&
         close({direction, distance}, {other.direction, other.distance}, distance) &&
         close({up, span}, {other.up, other.span}, span) &&
         std::ranges::equal(lights, other.lights,
                            [&](const auto& a, const auto& b) { return close(a, b, 1); }) &&
         std::ranges::equal(planes, other.planes,
                            [&](const auto& a, const auto& b) { return close(a, b, span); });
}

}  // namespace cubesim::inventor
