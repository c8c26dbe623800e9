// Cuts a polygon into triangles, by clipping ears in the plane that it most nearly lies in.
#pragma once

#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <span>

namespace cubesim::io {

using Corners = std::array<std::uint32_t, 3>;

/// Fills `triangles`, which are two fewer than the indices of the `outline`, and wound like it.
/// The outline may be concave, and may touch itself. Returns false if the triangles fold over one
/// another, as they must where it crosses itself.
bool triangulate(std::span<const glm::dvec3> vertices, std::span<const std::uint32_t> outline,
                 std::span<Corners> triangles);

}  // namespace cubesim::io
