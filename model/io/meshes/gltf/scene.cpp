// glTF: walks the default scene, and places each mesh where its nodes say.
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <set>
#include <utility>

#include "io/meshes/gltf/primitives.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io {
namespace gltf {
namespace {

constexpr int kDeepestNode = 256;

void check_depth(int depth) {
  if (depth <= kDeepestNode) return;
  throw InputError("its nodes nest deeper than {} levels, or in a circle", kDeepestNode);
}

/// The rotation is a quaternion, with its real part last.
glm::dmat4 compose(glm::dvec3 translation, glm::dvec4 rotation, glm::dvec3 scale) {
  const glm::dquat turn(rotation.w, rotation.x, rotation.y, rotation.z);
  return glm::scale(
      glm::translate(glm::dmat4(1), translation) * glm::mat4_cast(glm::normalize(turn)), scale);
}

glm::dmat4 local_transform(const Json& node) {
  const auto given = [&](const char* key, std::vector<double> fallback) {
    std::vector<double> values = numbers(node, key);
    if (values.empty()) return fallback;
    if (values.size() == fallback.size()) return values;
    throw InputError("a node's \"{}\" has {} numbers, not {}", key, values.size(), fallback.size());
  };
  if (!list(node, "matrix").empty()) {
    return glm::make_mat4(given("matrix", std::vector<double>(16)).data());
  }
  return compose(glm::make_vec3(given("translation", {0, 0, 0}).data()),
                 glm::make_vec4(given("rotation", {0, 0, 0, 1}).data()),
                 glm::make_vec3(given("scale", {1, 1, 1}).data()));
}

/// Whether a required extension is applied, or is known to leave the geometry alone.
bool is_understood(std::string_view name) {
  return std::ranges::any_of(
      std::array{"KHR_draco_mesh_compression", "_meshopt_compression", "KHR_mesh_quantization",
                 "EXT_mesh_gpu_instancing", "KHR_node_visibility", "KHR_binary_glTF", "_materials_",
                 "_texture_", "_lights_", "_technique"},
      [&](const char* part) { return name.find(part) != std::string_view::npos; });
}

class SceneReader {
 public:
  explicit SceneReader(MeshFile file) : document_(std::move(file)) {}

  MeshBuilder read() && {
    std::string unknown;
    for (const Json& name : list(document_.root(), "extensionsRequired")) {
      if (!name.is_string() || is_understood(name.get<std::string>())) continue;
      unknown += (unknown.empty() ? "" : ", ") + quoted_word(name.get<std::string>());
    }
    if (!unknown.empty()) unknown = "it requires extensions that are not applied: " + unknown;
    try {
      find_placements();
      add_placements();
      if (!mesh_.has_faces()) throw InputError("its scene has no faces");
    } catch (const InputError& error) {
      if (unknown.empty()) throw;
      throw InputError("{}; without them, {}", unknown, error.what());
    }
    if (!unknown.empty()) mesh_.warn(unknown);
    if (!member(document_.root(), "animations").empty()) {
      mesh_.warn("its animations are not played: the mesh is read at rest");
    }
    return std::move(mesh_);
  }

 private:
  struct Placement {
    const Json* node;
    const Json* mesh;
    glm::dmat4 transform;
  };

  void find_placements() {
    constexpr std::size_t kVisitsANode = 100;
    const Json& root = document_.root();
    const Json& nodes = member(root, "nodes");
    const Json& scenes = member(root, "scenes");
    for (const Json& node : nodes) {
      for (const Json& child : list(node, "children"))
        parents_[&document_.item("nodes", child)] = &node;
    }
    visits_left_ = kVisitsANode * nodes.size();
    if (!scenes.empty()) {
      const Json& chosen = member(root, "scene");
      if (scenes.size() > 1) {
        mesh_.warn(fmt::format("only the {} of its {} scenes is read",
                               chosen.is_null() ? "first" : "default", scenes.size()));
      }
      const Json& scene = chosen.is_null() ? scenes.front() : document_.item("scenes", chosen);
      for (const Json& node : list(scene, "nodes"))
        visit(document_.item("nodes", node), glm::dmat4(1), 1);
    } else if (!nodes.empty()) {
      for (const Json& node : nodes) {
        if (!parents_.contains(&node)) visit(node, glm::dmat4(1), 1);
      }
    } else {
      for (const Json& mesh : member(root, "meshes"))
        placements_.push_back({&nodes, &mesh, glm::dmat4(1)});
    }
  }

  void visit(const Json& node, const glm::dmat4& parent, int depth) {
    check_depth(depth);
    if (visits_left_-- == 0)
      throw InputError("its nodes do not form a tree: they are shared very often, or in a circle");
    const Json& visible = member(extension(node, "KHR_node_visibility"), "visible");
    if (visible.is_boolean() && !visible.get<bool>()) return;
    const glm::dmat4 transform = parent * local_transform(node);
    const auto place = [&](const Json& mesh) {
      placements_.push_back({&node, &document_.item("meshes", mesh), transform});
    };
    if (const Json& mesh = member(node, "mesh"); !mesh.is_null()) place(mesh);
    for (const Json& mesh : list(node, "meshes")) place(mesh);  // Version 1.
    for (const Json& child : list(node, "children"))
      visit(document_.item("nodes", child), transform, depth + 1);
  }

  /// The translations, rotations and scales of a node's copies. Each may be missing.
  struct Instances {
    std::uint64_t count = 1;
    std::array<const Accessor*, 3> tables{};

    [[nodiscard]] glm::dmat4 transform(std::uint64_t copy) const {
      const auto value = [&](std::size_t table, glm::dvec4 fallback) {
        return tables[table] != nullptr ? tables[table]->vector(copy) : fallback;
      };
      return compose(value(0, glm::dvec4(0)), value(1, {0, 0, 0, 1}), value(2, glm::dvec4(1)));
    }
  };

  static Instances instances_of(const Json& node, Primitives& primitives) {
    const Json& attributes = member(extension(node, "EXT_mesh_gpu_instancing"), "attributes");
    const std::array names = {"TRANSLATION", "ROTATION", "SCALE"};
    Instances instances;
    std::set<std::uint64_t> counts;
    bool has_data = false;
    for (std::size_t table = 0; table < names.size(); ++table) {
      const Json& reference = member(attributes, names[table]);
      if (reference.is_null()) continue;
      instances.tables[table] = &primitives.accessor(reference, names[table], table == 1 ? 4 : 3);
      counts.insert(instances.count = instances.tables[table]->count());
      has_data = has_data || instances.tables[table]->has_data();
    }
    if (counts.size() > 1) throw InputError("the tables of a node's instances differ in length");
    if (!has_data && instances.count > 1)
      throw InputError("a node's instances have no \"bufferView\"");
    return instances;
  }

  [[nodiscard]] glm::dmat4 world_transform(const Json& node, int depth = 1) const {
    check_depth(depth);
    const auto parent = parents_.find(&node);
    if (parent == parents_.end()) return local_transform(node);
    return world_transform(*parent->second, depth + 1) * local_transform(node);
  }

  std::span<const glm::dmat4> joints_of(const Json& node, Primitives& primitives) {
    const Json& reference = member(node, "skin");
    if (reference.is_string()) mesh_.warn("its skins are not applied, since they are of glTF 1");
    if (!reference.is_number()) return {};
    const Json& skin = document_.item("skins", reference);
    std::vector<glm::dmat4>& matrices = skins_[&skin];
    const Json::array_t& joints = list(skin, "joints");
    const Json& inverses = member(skin, "inverseBindMatrices");
    for (std::size_t joint = matrices.size(); joint < joints.size(); ++joint) {
      glm::dmat4 inverse(1);
      if (!inverses.is_null()) {
        const Accessor& table =
            primitives.accessor(inverses, "inverseBindMatrices", 16, joints.size());
        inverse = {table.vector(joint, 0), table.vector(joint, 4), table.vector(joint, 8),
                   table.vector(joint, 12)};
      }
      matrices.push_back(world_transform(document_.item("nodes", joints[joint])) * inverse);
    }
    return matrices;
  }

  void add_placements() {
    std::vector<const Json*> meshes;
    std::map<const Json*, MeshSize> sizes;
    for (const Placement& placement : placements_) {
      if (sizes.try_emplace(placement.mesh).second) meshes.push_back(placement.mesh);
    }
    Primitives primitives(document_, meshes);
    for (const Json* mesh : meshes) {
      for (const Json& primitive : list(*mesh, "primitives")) {
        const MeshSize size = primitives.size(primitive);
        sizes[mesh].vertices += size.vertices;
        check_face_count(sizes[mesh].faces += size.faces);
      }
    }
    // A small file can place a mesh very often, so all is counted before any is made.
    MeshSize total;
    for (const Placement& placement : placements_) {
      const std::uint64_t copies = instances_of(*placement.node, primitives).count;
      const MeshSize size = sizes[placement.mesh];
      check_face_count(size.faces > 0 ? copies : 0);
      total.vertices += size.faces > 0 ? copies * size.vertices : 0;
      check_face_count(total.faces += copies * size.faces);
    }
    mesh_.reserve(total);

    for (const auto& [node, mesh, transform] : placements_) {
      if (sizes[mesh].faces == 0) continue;
      const std::vector<double> weights =
          numbers(list(*node, "weights").empty() ? *mesh : *node, "weights");
      const Instances instances = instances_of(*node, primitives);
      for (std::uint64_t copy = 0; copy < instances.count; ++copy) {
        const Pose pose{transform * instances.transform(copy), weights,
                        joints_of(*node, primitives)};
        for (const Json& primitive : list(*mesh, "primitives"))
          primitives.add(primitive, pose, mesh_);
      }
    }
  }

  Document document_;
  MeshBuilder mesh_;
  std::vector<Placement> placements_;
  std::map<const Json*, const Json*> parents_;
  std::map<const Json*, std::vector<glm::dmat4>> skins_;
  std::size_t visits_left_ = 0;
};

}  // namespace
}  // namespace gltf

MeshBuilder read_gltf(MeshFile file) {
  return gltf::SceneReader(std::move(file)).read();
}

}  // namespace cubesim::io
