// How the samples of a ray become a pixel. The machines know only leaves and joins; a projection
// is one of each, and the host's reading of the result.
#pragma once

#include <array>
#include <cstdint>

namespace cubesim {

/// What a sample is when it enters the join. 0 in every channel is always an empty one.
enum class Leaf : std::uint8_t { kShaded, kDensity, kInvertedDensity };

/// How what is in front is joined with what is behind.
enum class Join : std::uint8_t { kOver, kFirst, kLast, kSum, kMax };

enum class Projection : std::uint8_t { kComposite, kMax, kMin, kFirst, kLast, kXray, kOpacity };

struct ProjectionRule {
  const char* name;
  Leaf leaf;
  Join join;
};

/// In the order of the enumerators.
inline constexpr std::array kProjections = {
    ProjectionRule{"composite", Leaf::kShaded, Join::kOver},
    ProjectionRule{"max", Leaf::kDensity, Join::kMax},
    ProjectionRule{"min", Leaf::kInvertedDensity, Join::kMax},
    ProjectionRule{"first", Leaf::kShaded, Join::kFirst},
    ProjectionRule{"last", Leaf::kShaded, Join::kLast},
    ProjectionRule{"xray", Leaf::kDensity, Join::kSum},
    ProjectionRule{"opacity", Leaf::kShaded, Join::kOver},
};

constexpr Leaf leaf_of(Projection projection) {
  return kProjections[static_cast<std::size_t>(projection)].leaf;
}

constexpr Join join_of(Projection projection) {
  return kProjections[static_cast<std::size_t>(projection)].join;
}

/// Whether samples are coloured and lit; the other projections show their density in grey.
constexpr bool is_shaded(Projection projection) {
  return leaf_of(projection) == Leaf::kShaded;
}

/// Whether a sample can count in part. The other projections pick one, or do not.
constexpr bool blends(Projection projection) {
  return join_of(projection) == Join::kOver || join_of(projection) == Join::kSum;
}

}  // namespace cubesim
