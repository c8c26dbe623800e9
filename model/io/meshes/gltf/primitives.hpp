// The geometry of a glTF file's meshes, wherever it is stored.
#pragma once

#include <glm/mat4x4.hpp>

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/meshes/gltf/accessor.hpp"
#include "io/meshes/gltf/draco.hpp"

namespace cubesim::io::gltf {

/// How one copy of a mesh is bent and placed.
struct Pose {
  glm::dmat4 transform{1};
  std::span<const double> weights{};     ///< Of its morph targets.
  std::span<const glm::dmat4> joints{};  ///< A skin's, which take the place of the transform.
};

class Primitives {
 public:
  /// For these meshes of the document.
  Primitives(Document& document, const std::vector<const Json*>& meshes);

  /// Its vertices are an upper bound.
  MeshSize size(const Json& primitive);
  void add(const Json& primitive, const Pose& pose, MeshBuilder& mesh);

  /// Throws InputError, naming its `role`, unless it has that many components and items.
  const Accessor& accessor(const Json& reference, const std::string& role, std::size_t components,
                           std::uint64_t least = 0);

 private:
  /// What a primitive's vertices are made from.
  struct Source {
    struct Influence {
      Accessor joints;
      Accessor weights;
    };
    std::optional<Accessor> positions;
    std::optional<Accessor> indices;
    std::vector<Influence> influences;

    [[nodiscard]] std::uint64_t corners() const {
      return indices ? indices->count() : positions ? positions->count() : 0;
    }
  };

  DracoPrimitive describe_draco(const Json& primitive, const Json& packing);
  const Source& source(const Json& primitive);
  static glm::dmat4 skin_matrix(const Source& from, std::uint32_t vertex, const Pose& pose);

  Document& document_;
  std::map<const Json*, Accessor> accessors_;
  std::map<const Json*, DracoPrimitive> unpacked_;
  std::map<const Json*, Source> sources_;
};

}  // namespace cubesim::io::gltf
