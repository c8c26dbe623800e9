#include "io/meshes/mesh_reader.hpp"

#include <assimp/DefaultIOSystem.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <glm/mat4x4.hpp>

#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>
#include <cmath>
#include <cstring>
#include <map>
#include <span>

#include "base/child.hpp"
#include "base/memory_limit.hpp"
#include "base/text.hpp"
#include "io/file_watch.hpp"
#include "io/input_file.hpp"
#include "io/meshes/mesh_limits.hpp"
#include "io/meshes/mesh_rebase.hpp"
#include "scene/builtin_meshes.hpp"
#include "scene/builtin_volumes.hpp"

namespace cubesim::io {
namespace {

constexpr std::uint64_t kMaxFileBytes = std::uint64_t{4} << 30;
constexpr int kDeepestNode = 256;

/// glTF has no rebasing: its coordinates are single precision, and it may refer to other files.
const std::map<std::string, RebasedMesh (*)(std::string)>& formats() {
  static const std::map<std::string, RebasedMesh (*)(std::string)> all = {
      {".obj", rebase_obj}, {".stl", rebase_stl}, {".ply", rebase_ply},
      {".off", rebase_off}, {".gltf", nullptr},   {".glb", nullptr}};
  return all;
}

std::string extension_of(const std::string& name) {
  return lower_case(std::filesystem::path(name).extension().string());
}

/// Assimp's glTF reader drops a face with a bad index, and only its log tells.
class DroppedFaces final : public Assimp::LogStream {
 public:
  DroppedFaces() {
    Assimp::DefaultLogger::create(nullptr, Assimp::Logger::NORMAL, 0)
        ->attachStream(this, Assimp::Logger::Warn);
  }
  DroppedFaces(const DroppedFaces&) = delete;
  DroppedFaces& operator=(const DroppedFaces&) = delete;
  ~DroppedFaces() override {
    Assimp::DefaultLogger::get()->detachStream(this, Assimp::Logger::Warn);
    Assimp::DefaultLogger::kill();
  }
  void write(const char* message) override {
    seen = seen || std::string_view(message).find("out-of-range indices") != std::string_view::npos;
  }

  bool seen = false;
};

void check_indices(const aiScene& scene) {
  for (const aiMesh* part : std::span(scene.mMeshes, scene.mNumMeshes)) {
    for (const aiFace& face : std::span(part->mFaces, part->mNumFaces)) {
      for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
        if (index < part->mNumVertices) continue;
        throw InputError("the vertex index {} is out of range: there are {} vertices, from 0",
                         index, part->mNumVertices);
      }
    }
  }
}

void add_part(Mesh& mesh, const aiMesh& part, const glm::dmat4& transform) {
  check_triangle_count(mesh.triangles.size() + part.mNumFaces);
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  for (const aiVector3D& vertex : std::span(part.mVertices, part.mNumVertices)) {
    const glm::dvec3 point(transform * glm::dvec4(vertex.x, vertex.y, vertex.z, 1));
    if (!std::isfinite(point.x + point.y + point.z)) {
      throw InputError("a coordinate is not finite: vertex {} is ({}, {}, {})",
                       mesh.vertices.size(), vertex.x, vertex.y, vertex.z);
    }
    mesh.vertices.push_back(point);
  }
  for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
    if (face.mNumIndices == 0) continue;
    const auto corner = [&](unsigned number) {
      return first + face.mIndices[std::min(number, face.mNumIndices - 1)];
    };
    mesh.triangles.push_back({corner(0), corner(1), corner(2)});
  }
}

// In double precision, where Assimp's own step for this would round each vertex again.
void add_node(Mesh& mesh, const aiScene& scene, const aiNode& node, const glm::dmat4& parent,
              int depth) {
  if (depth > kDeepestNode) throw InputError("its nodes nest deeper than {} levels", kDeepestNode);
  glm::dmat4 local;
  for (int row = 0; row < 4; ++row) {
    for (int column = 0; column < 4; ++column) {
      local[column][row] = node.mTransformation[row][column];
    }
  }
  for (const unsigned part : std::span(node.mMeshes, node.mNumMeshes)) {
    add_part(mesh, *scene.mMeshes[part], parent * local);
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    add_node(mesh, scene, *child, parent * local, depth + 1);
  }
}

/// `read` gives the importer its file.
template <class Read>
Mesh through_assimp(Read read, glm::dvec3 origin) {
  const DroppedFaces dropped;
  Assimp::Importer importer;
  read(importer);
  if (dropped.seen) throw InputError("a vertex index is out of range");
  if (importer.GetScene() != nullptr) check_indices(*importer.GetScene());
  const aiScene* scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
  if (scene == nullptr) throw InputError("not a usable mesh: {}", trim(importer.GetErrorString()));

  Mesh mesh;
  glm::dmat4 root(1);
  root[3] = glm::dvec4(origin, 1);
  if (scene->mRootNode != nullptr) add_node(mesh, *scene, *scene->mRootNode, root, 0);
  if (mesh.triangles.empty()) throw InputError("it has no faces");
  return mesh;
}

template <class T>
std::string bytes_of(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

template <class T>
void fill_from(std::vector<T>& items, const std::string& bytes) {
  items.resize(bytes.size() / sizeof(T));
  std::memcpy(items.data(), bytes.data(), bytes.size());
}

/// Lists the files that Assimp opens, and keeps it from waiting on a pipe.
class ListedFiles final : public Assimp::DefaultIOSystem {
 public:
  explicit ListedFiles(Child::Parts& names) : names_(names) {}
  Assimp::IOStream* Open(const char* name, const char* mode) override {
    if (std::error_code error; !std::filesystem::is_regular_file(name, error)) return nullptr;
    names_.emplace_back(name);
    return DefaultIOSystem::Open(name, mode);
  }

 private:
  Child::Parts& names_;
};

/// Nothing has checked this file, and Assimp recurses as deep as it nests. So it reads it apart.
Mesh read_gltf(const std::string& name) {
  try {
    const Child::Parts parts =
        Child([&]() -> Child::Parts {
          Child::Parts found(2);  // The vertices and triangles, before the files' names.
          const Mesh read = through_assimp(
              [&](Assimp::Importer& importer) {
                importer.SetIOHandler(std::make_unique<ListedFiles>(found).release());
                importer.ReadFile(name, 0);
              },
              glm::dvec3(0));
          found[0] = bytes_of(read.vertices);
          found[1] = bytes_of(read.triangles);
          return found;
        }).result();
    Mesh mesh;
    fill_from(mesh.vertices, parts.at(0));
    fill_from(mesh.triangles, parts.at(1));
    for (const std::string& file : std::span(parts).subspan(2)) FileWatch::note(file);
    return mesh;
  } catch (const RunError& error) {
    throw InputError("not a usable mesh: it is damaged, or nests too deep ({})", error.what());
  }
}

Mesh read_file(const std::string& name) {
  // Measured: the least that reading takes for each face, and for each byte of the file.
  constexpr double kAFace = 40;
  constexpr double kAByte = 3.5;
  constexpr std::size_t kHeader = std::size_t{1} << 16;
  const std::uint64_t size = readable_size(name);
  const auto format = formats().find(extension_of(name));
  if (format == formats().end()) {
    throw InputError("unknown format: a mesh is .obj, .stl, .ply, .off, .gltf or .glb");
  }
  if (size == 0) throw InputError("the file is empty, so it has no faces");
  if (size > kMaxFileBytes) throw InputError("it is too large: the limit for a mesh is 4 GiB");
  const std::uint64_t faces = declared_faces(format->first, read_start(name, kHeader), size);
  check_triangle_count(faces);
  require_memory(
      kAByte * static_cast<double>(size) + kAFace * static_cast<double>(std::min(faces, size)),
      "reading it");
  if (format->second == nullptr) return read_gltf(name);

  const RebasedMesh rebased = format->second(read_start(name, size));
  return through_assimp(
      [&](Assimp::Importer& importer) {
        importer.ReadFileFromMemory(rebased.bytes.data(), rebased.bytes.size(), 0,
                                    format->first.c_str() + 1);
      },
      rebased.origin);
}

}  // namespace

bool is_mesh(const std::string& name) {
  return is_builtin(name) ? split(name, ":").size() == 2 : formats().contains(extension_of(name));
}

Mesh read_mesh(const std::string& name, const RunContext& /*context*/) {
  return naming_file(name,
                     [&] { return is_builtin(name) ? make_builtin_mesh(name) : read_file(name); });
}

}  // namespace cubesim::io
