#include "io/meshes/mesh_limits.hpp"

#include <cstring>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {

void check_triangle_count(std::uint64_t triangles) {
  if (triangles <= kMaxTriangles) return;
  throw InputError("it is too large: {} faces, where the limit is {}", triangles, kMaxTriangles);
}

std::optional<StlHeader> stl_header(std::string_view start) {
  constexpr std::size_t kCountAt = 80;
  constexpr std::uint64_t kFacetBytes = 50;
  std::uint32_t facets = 0;
  if (start.size() < kCountAt + sizeof facets) return std::nullopt;
  std::memcpy(&facets, &start[kCountAt], sizeof facets);
  return StlHeader{facets, kCountAt + sizeof facets + kFacetBytes * facets};
}

std::uint64_t declared_faces(const std::string& extension, std::string_view start,
                             std::uint64_t size) {
  if (extension == ".stl") {
    const std::optional<StlHeader> header = stl_header(start);
    return header && header->file_bytes == size ? header->facets : 0;
  }
  // The count is the third word of "element face N", and of "OFF VERTICES N".
  const std::size_t at = extension == ".ply"   ? start.find("\nelement face ")
                         : extension == ".off" ? 0
                                               : std::string_view::npos;
  if (at == std::string_view::npos) return 0;
  std::istringstream words{std::string(start.substr(at))};
  std::string word;
  words >> word >> word >> word;
  return parse_number<std::uint64_t>(word).value_or(0);
}

}  // namespace cubesim::io
