// A glTF file's JSON, and the bytes that it refers to. Versions 1 and 2, as text or as GLB.
#pragma once

#include <nlohmann/json.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "io/meshes/mesh_formats.hpp"

namespace cubesim::io::gltf {

/// Never copied or printed, since those recurse as deep as it nests.
using Json = nlohmann::json;

// Each throws InputError, naming the key, for a value of the wrong kind.
/// Null if it is missing.
const Json& member(const Json& object, const char* key);
const Json& extension(const Json& object, const char* name);
/// Empty if it is missing.
const Json::array_t& list(const Json& object, const char* key);
std::vector<double> numbers(const Json& object, const char* key);
std::string text(const Json& object, const char* key);
/// Not negative, and below 2^40, so that sizes and strides can be multiplied.
std::uint64_t whole(const Json& object, const char* key,
                    std::optional<std::uint64_t> fallback = {});

class Document {
 public:
  explicit Document(MeshFile file);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const Json& root() const { return root_; }
  /// One of the "nodes", say. Version 2 refers to it by index, and version 1 by name.
  [[nodiscard]] const Json& item(const char* kind, const Json& reference) const;
  /// The bytes of a buffer view, unpacked if need be.
  std::string_view bytes(const Json& view);

 private:
  std::string_view split_glb();
  std::string_view buffer(const Json& reference);
  std::string_view range(const Json& view);

  MeshFile file_;
  std::optional<std::string_view> binary_chunk_;
  Json root_;
  std::map<const Json*, std::string> loaded_;  ///< Buffers, and unpacked views.
};

}  // namespace cubesim::io::gltf
