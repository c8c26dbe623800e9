#include "io/meshes/gltf/primitives.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/error.hpp"

namespace cubesim::io::gltf {
namespace {

enum class Mode : std::uint8_t { kPoints, kLines, kLoop, kLineStrip, kTriangles, kStrip, kFan };

Mode mode_of(const Json& primitive) {
  const std::uint64_t mode = whole(primitive, "mode", static_cast<int>(Mode::kTriangles));
  if (mode > static_cast<int>(Mode::kFan))
    throw InputError("{} is not a primitive's \"mode\"", mode);
  return static_cast<Mode>(mode);
}

std::uint64_t face_count(Mode mode, std::uint64_t corners) {
  switch (mode) {
    case Mode::kPoints:
    case Mode::kLoop:
      return corners;
    case Mode::kLines:
      return corners / 2;
    case Mode::kLineStrip:
      return std::max<std::uint64_t>(corners, 1) - 1;
    case Mode::kTriangles:
      return corners / 3;
    default:
      return std::max<std::uint64_t>(corners, 2) - 2;
  }
}

/// The places of a face's corners among those of its primitive.
std::array<std::uint64_t, 3> face_corners(Mode mode, std::uint64_t face, std::uint64_t corners) {
  switch (mode) {
    case Mode::kPoints:
      return {face, face, face};
    case Mode::kLines:
      return {2 * face, 2 * face + 1, 2 * face + 1};
    case Mode::kLoop:
    case Mode::kLineStrip:
      return {face, (face + 1) % corners, (face + 1) % corners};
    case Mode::kTriangles:
      return {3 * face, 3 * face + 1, 3 * face + 2};
    case Mode::kStrip:
      return {face + face % 2, face + 1 - face % 2, face + 2};
    default:
      return {0, face + 1, face + 2};
  }
}

/// The vertices to add, of the `count` that `corners` index. It renumbers those to match. Many
/// small primitives may share one large table, and each then takes only its own.
std::vector<std::uint32_t> select_vertices(std::vector<std::uint32_t>& corners,
                                           std::uint64_t count) {
  std::vector<std::uint32_t> chosen;
  if (count <= corners.size()) {
    chosen.resize(count);
    std::iota(chosen.begin(), chosen.end(), 0);
    return chosen;
  }
  chosen = corners;
  std::ranges::sort(chosen);
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  for (std::uint32_t& corner : corners) {
    corner = static_cast<std::uint32_t>(std::ranges::lower_bound(chosen, corner) - chosen.begin());
  }
  return chosen;
}

}  // namespace

Primitives::Primitives(Document& document, const std::vector<const Json*>& meshes)
    : document_(document) {
  std::vector<DracoPrimitive*> packed;
  for (const Json* mesh : meshes) {
    if (!extension(*mesh, "Open3DGC-compression").is_null()) {
      throw InputError("its Open3DGC compression is not read: convert it to glTF 2");
    }
    for (const Json& primitive : list(*mesh, "primitives")) {
      const Json& packing = extension(primitive, "KHR_draco_mesh_compression");
      if (packing.is_null()) continue;
      packed.push_back(&(unpacked_[&primitive] = describe_draco(primitive, packing)));
    }
  }
  unpack_draco(packed);
}

DracoPrimitive Primitives::describe_draco(const Json& primitive, const Json& packing) {
  DracoPrimitive draco{
      document_.bytes(document_.item("bufferViews", member(packing, "bufferView")))};
  for (const Json* table :
       {&member(primitive, "indices"), &member(member(primitive, "attributes"), "POSITION")}) {
    if (!table->is_null()) draco.items += whole(document_.item("accessors", *table), "count");
  }
  const Json& ids = member(packing, "attributes");
  for (const auto& entry : ids.items()) {
    const std::string& name = entry.key();
    if (name == "POSITION" || name.starts_with("JOINTS_") || name.starts_with("WEIGHTS_")) {
      draco.attributes[name] = {whole(ids, name.c_str()), name == "POSITION" ? 3U : 4U};
    }
  }
  return draco;
}

const Accessor& Primitives::accessor(const Json& reference, const std::string& role,
                                     std::size_t components, std::uint64_t least) {
  const Json& entry = document_.item("accessors", reference);
  const Accessor& found = accessors_.try_emplace(&entry, document_, entry).first->second;
  if (found.components() != components) {
    throw InputError("the accessor for {} has {} components, not {}", role, found.components(),
                     components);
  }
  if (found.count() < least) {
    throw InputError("the accessor for {} has {} items, and needs {}", role, found.count(), least);
  }
  return found;
}

const Primitives::Source& Primitives::source(const Json& primitive) {
  if (const auto known = sources_.find(&primitive); known != sources_.end()) return known->second;
  const auto draco = unpacked_.find(&primitive);
  const auto attribute = [&](const std::string& name,
                             std::size_t components) -> std::optional<Accessor> {
    if (draco != unpacked_.end() && draco->second.attributes.contains(name)) {
      return Accessor(draco->second.attributes[name].values, components);
    }
    const Json& reference = member(member(primitive, "attributes"), name.c_str());
    if (reference.is_null()) return std::nullopt;
    return accessor(reference, name, components);
  };
  Source found{attribute("POSITION", 3), std::nullopt, {}};
  if (!found.positions) return sources_[&primitive];
  if (draco != unpacked_.end() && !draco->second.indices.empty()) {
    found.indices.emplace(draco->second.indices, 1);
  } else if (const Json& indices = member(primitive, "indices"); !indices.is_null()) {
    found.indices = accessor(indices, "indices", 1);
  }
  if (!found.positions->has_data() || (found.indices && !found.indices->has_data())) {
    throw InputError("a primitive's positions or indices have no \"bufferView\"");
  }
  for (int set = 0;; ++set) {
    auto joints = attribute(fmt::format("JOINTS_{}", set), 4);
    auto weights = attribute(fmt::format("WEIGHTS_{}", set), 4);
    if (!joints || !weights) break;
    if (std::min(joints->count(), weights->count()) < found.positions->count()) {
      throw InputError("a primitive has fewer joints or weights than positions");
    }
    found.influences.push_back({std::move(*joints), std::move(*weights)});
  }
  return sources_[&primitive] = std::move(found);
}

MeshSize Primitives::size(const Json& primitive) {
  const Source& from = source(primitive);
  if (!from.positions) return {};
  return {std::min(from.positions->count(), from.corners()),
          face_count(mode_of(primitive), from.corners())};
}

glm::dmat4 Primitives::skin_matrix(const Source& from, std::uint32_t vertex, const Pose& pose) {
  glm::dmat4 sum(0);
  double total = 0;
  for (const Source::Influence& influence : from.influences) {
    for (std::size_t place = 0; place < 4; ++place) {
      const double weight = influence.weights.at(vertex, place);
      const double joint = influence.joints.at(vertex, place);
      if (weight == 0) continue;
      if (std::isnan(joint) || joint < 0 || joint >= static_cast<double>(pose.joints.size())) {
        throw InputError("the joint {} is out of range: its skin has {}", joint,
                         pose.joints.size());
      }
      sum += weight * pose.joints[static_cast<std::size_t>(joint)];
      total += weight;
    }
  }
  return total == 0 ? pose.transform : sum / total;
}

void Primitives::add(const Json& primitive, const Pose& pose, MeshBuilder& mesh) {
  const Source& from = source(primitive);
  if (!from.positions) {
    mesh.warn("primitives that have no POSITION are left out");
    return;
  }
  const Accessor& positions = *from.positions;
  std::vector<std::pair<double, const Accessor*>> morphs;
  const Json::array_t& targets = list(primitive, "targets");
  for (std::size_t target = 0; target < std::min(targets.size(), pose.weights.size()); ++target) {
    const Json& offsets = member(targets[target], "POSITION");
    if (pose.weights[target] == 0 || offsets.is_null()) continue;
    morphs.emplace_back(pose.weights[target],
                        &accessor(offsets, "a morph target", 3, positions.count()));
  }

  std::vector<std::uint32_t> corners(from.corners());
  for (std::size_t at = 0; at < corners.size(); ++at) {
    corners[at] = vertex_index(from.indices ? from.indices->at(at) : static_cast<double>(at),
                               positions.count());
  }
  const auto first = static_cast<std::uint32_t>(mesh.vertices());
  const bool skinned = !pose.joints.empty() && !from.influences.empty();
  glm::dmat4 transform = pose.transform;
  for (const std::uint32_t vertex : select_vertices(corners, positions.count())) {
    glm::dvec4 point = positions.vector(vertex);
    for (const auto& [weight, offsets] : morphs) point += weight * offsets->vector(vertex);
    if (skinned) transform = skin_matrix(from, vertex, pose);
    mesh.add_vertex(glm::dvec3(transform * glm::dvec4(glm::dvec3(point), 1)));
  }

  const Mode mode = mode_of(primitive);
  // A mirror image keeps its outside out.
  const bool mirrored = mode >= Mode::kTriangles && glm::determinant(glm::dmat3(transform)) < 0;
  const std::uint64_t faces = face_count(mode, corners.size());
  for (std::uint64_t face = 0; face < faces; ++face) {
    auto [a, b, c] = face_corners(mode, face, corners.size());
    if (mirrored) std::swap(b, c);
    mesh.add_face(std::array{first + corners[a], first + corners[b], first + corners[c]});
  }
  if (!corners.empty() && (faces == 0 || (mode == Mode::kLines && corners.size() % 2 != 0) ||
                           (mode == Mode::kTriangles && corners.size() % 3 != 0))) {
    mesh.warn("a primitive ends with too few corners for a whole face, and those are left out");
  }
}

}  // namespace cubesim::io::gltf
