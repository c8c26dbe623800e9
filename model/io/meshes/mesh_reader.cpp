#include "io/meshes/mesh_reader.hpp"

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "base/text.hpp"
#include "io/decompressor.hpp"
#include "io/input_file.hpp"
#include "io/meshes/mesh_formats.hpp"
#include "scene/builtin_meshes.hpp"
#include "scene/builtin_volumes.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kMeshStartBytes = std::size_t{1} << 16;

struct MeshFormat {
  MeshBuilder (*read)(MeshFile);
  MeshSize (*declared)(const std::string& start, std::uint64_t size) = nullptr;
};

const MeshFormat* find_mesh_format(const std::string& name) {
  static const std::map<std::string, MeshFormat> formats = {{".obj", {read_obj}},
                                                            {".stl", {read_stl, declared_in_stl}},
                                                            {".ply", {read_ply, declared_in_ply}},
                                                            {".off", {read_off, declared_in_off}},
                                                            {".gltf", {read_gltf}},
                                                            {".glb", {read_gltf}}};
  std::filesystem::path path = lower_case(name);
  if (path.extension() == ".gz") path = path.stem();
  const auto found = formats.find(path.extension().string());
  return found == formats.end() ? nullptr : &found->second;
}

const MeshFormat& mesh_format(const std::string& name, std::string_view bytes) {
  if (const MeshFormat* format = find_mesh_format(name)) return *format;
  const std::string start = lower_case(bytes.substr(0, 1024));
  const auto has = [&](const char* word) { return start.find(word) != std::string::npos; };
  const char* known = "a mesh is .obj, .stl, .ply, .off, .gltf or .glb";
  if (has("# vtk datafile") || has("<vtkfile")) {
    if (has("polydata")) throw InputError("it is VTK polydata, which is not read: {}", known);
    if (has("unstructured"))
      throw InputError("it is a VTK unstructured grid, which is not read: {}", known);
  }
  throw InputError("unknown format: {}", known);
}

void check_mesh_bytes(std::uint64_t size) {
  if (size > kMaxMeshBytes) throw InputError("it is too large: the limit for a mesh is 4 GiB");
}

std::string gunzip_mesh(std::string packed) {
  std::istringstream stream(std::move(packed));
  const std::unique_ptr<Decompressor> data = decompress(stream, Compression::kDeflate);
  std::string bytes;
  std::string chunk(kMeshStartBytes, '\0');
  while (const std::size_t found = data->read(std::as_writable_bytes(std::span(chunk)))) {
    check_mesh_bytes(bytes.size() + found);
    if (bytes.size() + found > bytes.capacity()) require_room({}, 2 * bytes.capacity());
    bytes.append(chunk, 0, found);
  }
  if (!data->complete()) throw InputError("truncated: the compressed stream has no end");
  return bytes;
}

/// Refuses a file that is too large before it is read.
std::string read_mesh_bytes(const std::string& name) {
  const std::uint64_t size = readable_size(name);
  const std::string start = read_start(name, kMeshStartBytes);
  const MeshFormat& format = mesh_format(name, start);
  check_mesh_bytes(size);
  MeshSize declared;
  try {
    if (format.declared != nullptr) declared = format.declared(start, size);
  } catch (const InputError&) {
    declared = {};  // The header is long, gzipped or bad. The reader will tell which.
  }
  // A count that the file is too short for is the reader's to report.
  require_room({declared.vertices <= size ? declared.vertices : 0,
                declared.faces <= size ? declared.faces : 0},
               size);
  return read_start(name, size);
}

}  // namespace

bool is_mesh(const std::string& name) {
  return is_builtin(name) ? split(name, ":").size() == 2 : find_mesh_format(name) != nullptr;
}

Mesh parse_mesh(const std::string& name, std::string bytes, const RunContext& context) {
  const MeshFormat& format = mesh_format(name, bytes);
  // By its content, since a download may be unpacked and keep its name.
  if (bytes.starts_with("\x1f\x8b\x08")) bytes = gunzip_mesh(std::move(bytes));
  if (bytes.empty()) throw InputError("the file is empty, so it has no faces");
  MeshBuilder mesh = format.read({std::move(bytes), std::filesystem::path(name).parent_path()});
  return std::move(mesh).finish(context);
}

Mesh read_mesh(const std::string& name, const RunContext& context) {
  RunContext named = context;
  named.warn = [&](const std::string& warning) { context.warn(name + ": " + warning); };
  return naming_file(name, [&] {
    return is_builtin(name) ? make_builtin_mesh(name)
                            : parse_mesh(name, read_mesh_bytes(name), named);
  });
}

}  // namespace cubesim::io
