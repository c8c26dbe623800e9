#include "io/meshes/triangulation.hpp"

#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>

#include <catch2/catch.hpp>
#include <map>
#include <numbers>
#include <numeric>
#include <random>
#include <set>

namespace cubesim::tb {
namespace {

using Outline = std::vector<glm::dvec3>;

struct Triangulated {
  bool sound;
  double area;  ///< Of the triangles, which exceeds the outline's if any lies outside it.
};

Triangulated triangulated(const Outline& outline) {
  std::vector<std::uint32_t> indices(outline.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::vector<io::Corners> triangles(outline.size() - 2);
  Triangulated result{io::triangulate(outline, indices, triangles), 0};
  // The edges that only one triangle has must be the outline's.
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> edges;
  const auto add_edge = [&](std::uint32_t from, std::uint32_t to) {
    const auto edge = edges.try_emplace({std::min(from, to), std::max(from, to)}).first;
    edge->second += from < to ? 1 : -1;
    if (edge->second == 0) edges.erase(edge);
  };
  for (const auto& [a, b, c] : triangles) {
    result.area += glm::length(glm::cross(outline[b] - outline[a], outline[c] - outline[a])) / 2;
    add_edge(a, b);
    add_edge(b, c);
    add_edge(c, a);
  }
  for (const std::uint32_t index : indices) add_edge((index + 1) % indices.size(), index);
  REQUIRE(edges.empty());
  return result;
}

void check_outline(Outline outline, std::mt19937& random) {
  double area = 0;
  for (std::size_t at = 0; at < outline.size(); ++at) {
    area += glm::cross(outline[at], outline[(at + 1) % outline.size()]).z / 2;
  }
  std::rotate(outline.begin(), outline.begin() + random() % outline.size(), outline.end());
  if (random() % 2 == 0) std::reverse(outline.begin(), outline.end());
  if (random() % 2 == 0) {  // Corners in line are then so only within rounding.
    std::normal_distribution<double> normal;
    const glm::dquat turn =
        glm::normalize(glm::dquat{normal(random), normal(random), normal(random), normal(random)});
    for (glm::dvec3& point : outline) point = turn * point + glm::dvec3(1000, -70, 3);
  }
  const Triangulated result = triangulated(outline);
  CHECK(result.sound);
  REQUIRE(result.area == Approx(area).epsilon(1e-8));
}

/// Walks around a tree of grid cells. Where two cells are neighbours but not joined, the outline
/// runs between them both ways, as it does to the hole in a keyhole outline.
Outline around_random_cells(std::size_t count, std::mt19937& random) {
  using Cell = std::pair<int, int>;
  constexpr std::array<Cell, 4> kSteps = {{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}};
  constexpr std::array<Cell, 4> kStarts = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  const auto plus = [](Cell a, Cell b) { return Cell{a.first + b.first, a.second + b.second}; };
  std::vector<Cell> cells = {{0, 0}};
  std::set<std::pair<Cell, std::size_t>> open;
  while (cells.size() < count) {
    const Cell from = cells[random() % cells.size()];
    const std::size_t side = random() % 4;
    const Cell to = plus(from, kSteps[side]);
    if (std::ranges::count(cells, to) > 0) continue;
    cells.push_back(to);
    open.insert({{from, side}, {to, (side + 2) % 4}});
  }
  Outline outline;
  std::pair<Cell, std::size_t> at = {cells[0], 0};
  do {
    const auto [cell, side] = at;
    if (open.contains(at)) {
      at = {plus(cell, kSteps[side]), (side + 3) % 4};
    } else {
      const auto [x, y] = plus(cell, kStarts[side]);
      outline.insert(outline.end(), random() % 10 == 0 ? 2 : 1, glm::dvec3(x, y, 0));
      at.second = (side + 1) % 4;
    }
  } while (at != std::pair<Cell, std::size_t>{cells[0], 0});
  return outline;
}

glm::dvec3 polar_point(double radius, double turns) {
  const double angle = 2 * std::numbers::pi * turns;
  return {radius * std::cos(angle), radius * std::sin(angle), 0};
}

Outline random_star(int corners, std::mt19937& random) {
  Outline outline;
  for (int corner = 0; corner < corners; ++corner) {
    outline.push_back(
        polar_point(std::uniform_real_distribution(1.0, 9.0)(random), 1.0 * corner / corners));
  }
  return outline;
}

TEST_CASE("triangulation: outlines on a grid, which touch themselves, keep their area") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    Outline outline = around_random_cells(1 + trial % 50, random);
    // Some lose corners that are in line, so that others come to lie on an edge.
    for (std::size_t at = outline.size() - 2; at > 0 && trial % 3 == 0; --at) {
      const glm::dvec3 in = outline[at] - outline[at - 1];
      const glm::dvec3 out = outline[at + 1] - outline[at];
      if (glm::cross(in, out).z == 0 && glm::dot(in, out) > 0 && random() % 2 == 0) {
        outline.erase(outline.begin() + static_cast<int>(at));
      }
    }
    CAPTURE(trial);
    check_outline(outline, random);
  }
}

TEST_CASE("triangulation: random stars keep their area, also around a hole") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    Outline outline = random_star(4 + trial % 60, random);
    if (trial % 7 < 3) {
      Outline hole = random_star(3 + trial % 11, random);
      outline.push_back(outline[0]);
      outline.push_back(hole[0] / 20.0);
      for (; !hole.empty(); hole.pop_back()) outline.push_back(hole.back() / 20.0);
    }
    CAPTURE(trial);
    check_outline(outline, random);
  }
}

// The work has a bound that is linear in the corners, and past it the area would be wrong.
TEST_CASE("triangulation: a huge spiral and a huge star keep their area") {
  constexpr int kCorners = 20000;
  std::mt19937 random(3);
  Outline spiral(kCorners);
  for (int at = 0; at < kCorners / 2; ++at) {
    spiral[at] = polar_point(2 + at / 200.0, at / 200.0);
    spiral[kCorners - 1 - at] = polar_point(1.5 + at / 200.0, at / 200.0);
  }
  check_outline(spiral, random);
  check_outline(random_star(kCorners, random), random);
}

TEST_CASE("triangulation: a warped L does not cover its notch") {
  const Triangulated result =
      triangulated({{2, 0, 0.05}, {2, 1, 0}, {1, 1, 0.05}, {1, 2, 0}, {0, 2, 0.05}, {0, 0, 0}});
  CHECK(result.sound);
  CHECK(result.area == Approx(3).epsilon(0.01));
}

TEST_CASE("triangulation: an outline that crosses itself is reported, and one in line is not") {
  CHECK_FALSE(triangulated({{0, 0, 0}, {4, 0, 0}, {0, 2, 0}, {1, 3, 0}, {2, 2, 0}}).sound);
  CHECK(triangulated({{0, 0, 0}, {1, 1, 1}, {3, 3, 3}, {2, 2, 2}, {2, 2, 2}}).sound);
}

}  // namespace
}  // namespace cubesim::tb
