// Refuses a mesh that is too large, as early as its file shows it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cubesim::io {

inline constexpr std::uint64_t kMaxTriangles = 50'000'000;

/// Throws InputError past the limit.
void check_triangle_count(std::uint64_t triangles);

/// What a file's header would say, if it were a binary STL.
struct StlHeader {
  std::uint32_t facets;
  std::uint64_t file_bytes;
};
/// Nothing if `start` is shorter than such a header.
std::optional<StlHeader> stl_header(std::string_view start);

/// The faces that the `start` of a file of `size` bytes declares; 0 if its format does not say.
std::uint64_t declared_faces(const std::string& extension, std::string_view start,
                             std::uint64_t size);

}  // namespace cubesim::io
