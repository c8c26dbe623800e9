#include "inventor/messages.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <cstring>
#include <functional>
#include <span>
#include <stdexcept>

namespace cubesim::inventor {
namespace {

using Json = nlohmann::json;

Json vector_to_json(const glm::dvec3& vector) {
  return {vector.x, vector.y, vector.z};
}

template <typename Vector>
Vector vector_from(const Json& list) {
  return Vector(list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>());
}

std::string error_of(const Json& head, const std::exception& cause) {
  if (const auto error = head.find("error"); error != head.end() && error->is_string()) {
    return *error;
  }
  return std::string("`cubesim serve` gave a reply that this library cannot read: ") + cause.what();
}

Camera camera_from(const Json& json) {
  Camera camera;
  if (json.contains("eye")) camera.eye = vector_from<SbVec3f>(json["eye"]);
  camera.direction = camera.eye ? -*camera.eye : vector_from<SbVec3f>(json.at("direction"));
  camera.direction.normalize();
  camera.up = vector_from<SbVec3f>(json.at("up"));
  camera.span = json.at("span");
  camera.pixels = json.at("pixels");
  return camera;
}

void find_filled_part(Square& square) {
  const int side = square.picture.pixels;
  for (int y = 0; y < side; ++y) {
    const auto row = std::span(square.picture.rgba).subspan(std::size_t{4} * side * y, 4 * side);
    const auto first = std::ranges::find_if(row, std::identity()) - row.begin();
    if (first == std::ssize(row)) continue;
    const auto end = row.rend() - std::find_if(row.rbegin(), row.rend(), std::identity());
    // The margin is for interpolation.
    square.low = glm::min(square.low, glm::dvec2(first / 4 - 1, side - y - 2) / (1.0 * side) - 0.5);
    square.high = glm::max(square.high, glm::dvec2(end / 4 + 2, side - y + 1) / (1.0 * side) - 0.5);
  }
}

/// Gives each empty pixel beside a filled one that pixel's depths. An enlarged picture's colour
/// spreads into such pixels, and would otherwise show through what stands in front.
void spread_depths(Square& square) {
  const int side = square.picture.pixels;
  const int count = side * side;
  std::vector<std::uint8_t> filled(count);
  for (int i = 0; i < count; ++i) {
    const std::uint8_t* pixel = &square.picture.rgba[std::size_t{4} * i];
    filled[i] = (pixel[0] | pixel[1] | pixel[2] | pixel[3]) != 0;
  }
  for (const int step : {1, side}) {
    const std::vector<std::uint8_t> before = filled;
    for (int i = 0; i + step < count; ++i) {
      if (before[i] == before[i + step]) continue;
      const std::size_t from = before[i] ? i : i + step;
      const std::size_t to = before[i] ? i + step : i;
      std::copy_n(&square.depths[4 * from], 4, &square.depths[4 * to]);
      filled[to] = 1;
    }
  }
}

}  // namespace

Json describe_request(const std::vector<std::string>& parameters) {
  return {{"op", "describe"}, {"parameters", parameters}};
}

Json draw_request(const std::vector<std::string>& parameters, const View& view, bool draft) {
  Json camera{{"up", vector_to_json(view.up)}, {"span", view.span}, {"pixels", view.pixels}};
  if (view.distance > 0) {
    camera["eye"] = vector_to_json(-view.direction * view.distance);
  } else {
    camera["direction"] = vector_to_json(view.direction);
  }
  Json lights = Json::array();
  for (const glm::dvec4& light : view.lights) {
    lights.push_back({{"direction", vector_to_json(light)}, {"intensity", light.w}});
  }
  Json planes = Json::array();
  for (const glm::dvec4& plane : view.planes) {
    planes.push_back({plane.x, plane.y, plane.z, plane.w});
  }
  return {{"op", "draw"},     {"parameters", parameters}, {"camera", camera},
          {"lights", lights}, {"planes", planes},         {"draft", draft}};
}

Description read_description(const Server::Reply& reply) {
  const Json& head = reply.head;
  Description volume;
  try {
    head.at("size").get_to(volume.size);
    if (std::ranges::min(volume.size) < 1) throw std::runtime_error("the volume has no voxels");
    volume.steps = head.at("steps");
    for (int i = 0; i < 3; ++i) volume.edges[i] = vector_from<SbVec3f>(head.at("edges").at(i));
    head.at("range").get_to(volume.range);
    head.at("histogram").get_to(volume.histogram);
    head.at("transfer").get_to(volume.transfer);
    volume.camera = camera_from(head.at("camera"));
    for (const Json& light : head.at("lights")) {
      volume.lights.push_back({vector_from<SbVec3f>(light.at("direction")), light.at("intensity")});
    }
    for (const Json& plane : head.at("planes")) {
      const auto normal = vector_from<SbVec3f>(plane);
      volume.planes.emplace_back(normal, -plane.at(3).get<float>() / normal.length());
    }
    volume.other_planes = head.at("other_planes");
    volume.notes = head.value("notes", std::vector<std::string>());
  } catch (const std::exception& cause) {
    volume = {};
    volume.error = error_of(head, cause);
  }
  return volume;
}

Square read_square(const Server::Reply& reply) {
  const Json& head = reply.head;
  Square square;
  Picture& picture = square.picture;
  try {
    picture.pixels = head.at("pixels");
    const std::size_t values = std::size_t{4} * picture.pixels * picture.pixels;
    if (picture.pixels < 1 || picture.pixels > 8192 || reply.bytes.size() != 3 * values) {
      throw std::runtime_error("the picture has the wrong number of bytes");
    }
    picture.draft = head.at("draft");
    picture.notes = head.value("notes", std::vector<std::string>());
    if (!picture.draft) {
      picture.config = head.at("config");
      const Json& stats = head.at("stats");
      picture.stats = stats.is_string() ? stats.get<std::string>() : stats.dump(2);
      picture.timed = head.at("timed");
    }
    square.right = vector_from<glm::dvec3>(head.at("right"));
    square.up = vector_from<glm::dvec3>(head.at("up"));
    square.direction = vector_from<glm::dvec3>(head.at("direction"));
    square.reach = head.at("reach");
    picture.rgba.assign(reply.bytes.data(), reply.bytes.data() + values);
    square.depths.resize(values);
    std::memcpy(square.depths.data(), reply.bytes.data() + values, 2 * values);
    find_filled_part(square);
    spread_depths(square);
  } catch (const std::exception& cause) {
    square = {};
    picture.error = error_of(head, cause);
  }
  return square;
}

}  // namespace cubesim::inventor
