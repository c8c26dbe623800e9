#include "cube4/host/solid/boundary.hpp"

#include <glm/geometric.hpp>

#include <map>

#include "base/parallel.hpp"

namespace cubesim::cube4 {
namespace {

using ShellSet = std::vector<std::uint32_t>;

template <class Body>
void in_parallel(int threads, std::size_t count, Body body) {
  constexpr std::size_t kBatch = 512;
  parallel_for(threads, static_cast<int>((count + kBatch - 1) / kBatch), [&](int batch) {
    for (std::size_t at = batch * kBatch; at < std::min(count, (batch + 1) * kBatch); ++at)
      body(at);
  });
}

/// Asks which shells lie on either side of each facet. Triangles that nothing touches form regions,
/// for which one of them answers.
class Classifier {
 public:
  Classifier(const Shells& shells, double gap, int threads)
      : shells_(shells),
        mesh_(shells.mesh),
        tree_(mesh_),
        gap_(gap),
        threads_(threads),
        samples_(mesh_.triangles.size()) {
    for (const bool two_sided : shells.two_sided) solid_.shells.push_back({two_sided, false, {}});
    in_parallel(threads, samples_.size(), [&](std::size_t face) {
      if (is_line(mesh_.triangle(face))) return;
      for (Facet& facet : cut_into_facets(shells, tree_, face, gap)) sample(face, std::move(facet));
    });
    find_regions();
    find_cavities();
  }

  Boundary boundary(const std::vector<Triangle>& lines) {
    std::vector<std::uint8_t> in_view(samples_.size());
    for (std::size_t face = 0; face < samples_.size(); ++face) {
      const std::optional<std::uint32_t> representative = representatives_[face];
      in_view[face] =
          representative && place_of(samples_[*representative].front()) == Place::kSurface;
    }
    in_parallel(threads_, samples_.size(), [&](std::size_t face) {
      if (in_view[face] != 0 || is_line(mesh_.triangle(face))) return;
      if (samples_[face].empty()) sample(face, whole(face));
      for (Sample& each : samples_[face]) each.place = place_of(each);
    });
    Boundary result;
    result.solid = solid_;
    result.hole_areas.resize(shells_.holes.size());
    for (std::uint32_t face = 0; face < samples_.size(); ++face) {
      if (in_view[face] != 0) {
        result.whole.push_back(mesh_.triangles[face]);
        result.area += glm::length(area_vector(mesh_.triangle(face))) / 2;
      } else if (!samples_[face].empty()) {
        add_facets(face, result);
      }
    }
    for (const Triangle& line : lines) add_line(line, result);
    return result;
  }

 private:
  enum class Place : std::uint8_t { kSurface, kBuried, kSheet };

  struct Sample {
    Facet facet;
    bool thin;  ///< Then its two sides cannot be told apart from its edges, and are not tried.
    std::array<ShellSet, 2> sides;
    Place place = Place::kSurface;
  };

  [[nodiscard]] Facet whole(std::size_t face) const {
    const Triangle triangle = mesh_.triangle(face);
    return {{triangle.begin(), triangle.end()}};
  }

  [[nodiscard]] ShellSet shells_around(glm::dvec3 point) const {
    std::map<std::uint32_t, int> windings;
    tree_.cast(point, {0.4173, 0.6491, 0.6359}, [&](std::uint32_t face, double, bool leaves) {
      windings[shells_.shell_of[face]] += leaves ? 1 : -1;
    });
    ShellSet around;
    for (const auto& [shell, winding] : windings) {
      if (solid_.shells[shell].surrounds(winding)) around.push_back(shell);
    }
    return around;
  }

  void sample(std::size_t face, Facet facet, bool alone = false) {
    const bool thin = !alone && facet.area() < gap_ * facet.perimeter();
    const glm::dvec3 at = facet.inner_point();
    Sample& added = samples_[face].emplace_back(Sample{std::move(facet), thin, {}});
    const glm::dvec3 step = gap_ * glm::normalize(area_vector(mesh_.triangle(face)));
    if (!thin) added.sides = {shells_around(at + step), shells_around(at - step)};
  }

  void find_regions() {
    const std::size_t count = samples_.size();
    std::vector<bool> alone(count);
    for (std::size_t face = 0; face < shells_.first_cap; ++face)
      alone[face] = samples_[face].empty() && !is_line(mesh_.triangle(face));
    DisjointSets regions(count);
    Edges(mesh_.triangles).for_each([&](std::span<const HalfEdge> edge) {
      if (edge.size() == 2 && alone[edge[0].face] && alone[edge[1].face])
        regions.join(edge[0].face, edge[1].face);
    });
    std::map<std::uint32_t, std::pair<double, std::uint32_t>> largest;
    for (std::uint32_t face = 0; face < count; ++face) {
      if (!alone[face]) continue;
      auto& best = largest[regions.find(face)];
      best = std::max(best, {glm::length(area_vector(mesh_.triangle(face))), face});
    }
    for (const auto& [region, best] : largest) sample(best.second, whole(best.second), true);
    representatives_.resize(count);
    for (std::uint32_t face = 0; face < count; ++face) {
      if (alone[face]) representatives_[face] = largest[regions.find(face)].second;
    }
  }

  /// A shell inside a part is a cavity, unless it lies flush with that part's surface or is wide
  /// open. A shell inside a cavity is a part.
  void find_cavities() {
    struct Tally {
      std::size_t samples = 0;
      std::map<std::uint32_t, std::array<std::size_t, 2>> inside;  ///< On one side, and on both.
      std::array<double, 2> area{};                                ///< Its own, and its caps'.
    };
    std::vector<Tally> tallies(solid_.shells.size());
    for (std::size_t face = 0; face < samples_.size(); ++face) {
      Tally& tally = tallies[shells_.shell_of[face]];
      tally.area[face < shells_.first_cap ? 0 : 1] +=
          glm::length(area_vector(mesh_.triangle(face)));
      for (const Sample& each : samples_[face]) {
        if (each.thin) continue;
        ++tally.samples;
        ShellSet either;
        std::ranges::set_union(each.sides[0], each.sides[1], std::back_inserter(either));
        for (const std::uint32_t shell : either) {
          const auto has = [&](const ShellSet& side) {
            return std::ranges::binary_search(side, shell);
          };
          ++tally.inside[shell][std::ranges::all_of(each.sides, has) ? 1 : 0];
        }
      }
    }
    std::vector<std::pair<std::size_t, std::uint32_t>> outermost_first;
    for (std::uint32_t shell = 0; shell < tallies.size(); ++shell) {
      ShellSet& containers = solid_.shells[shell].containers;
      for (const auto& [other, counts] : tallies[shell].inside) {
        if (other != shell && counts[1] > 0 && counts[0] + counts[1] == tallies[shell].samples)
          containers.push_back(other);
      }
      outermost_first.emplace_back(containers.size(), shell);
    }
    std::ranges::sort(outermost_first);
    std::vector<int> depths(tallies.size());
    for (const auto& [count, shell] : outermost_first) {
      Tally& tally = tallies[shell];
      for (const std::uint32_t other : solid_.shells[shell].containers) {
        const bool merges =
            tally.inside[other][0] > 0 || tally.area[1] > kMostOpenShare * tally.area[0];
        depths[shell] =
            std::max(depths[shell], depths[other] + (merges && depths[other] % 2 == 0 ? 0 : 1));
      }
      solid_.shells[shell].cavity = depths[shell] % 2 != 0;
    }
  }

  /// Whether the solid is all around a point, but for gaps between parts.
  [[nodiscard]] bool is_buried(glm::dvec3 point) const {
    const std::array<glm::dvec3, 3> steps = steps_over(gap_);
    const auto inside = [&](glm::dvec3 at) { return solid_.contains(shells_around(at)); };
    const auto covered = [&](glm::dvec3 at) {
      return inside(at) || std::ranges::any_of(steps, [&](glm::dvec3 step) {
               return inside(at + step) && inside(at - step);
             });
    };
    return std::ranges::all_of(steps, [&](glm::dvec3 step) {
      return covered(point + 1.5 * step) && covered(point - 1.5 * step);
    });
  }

  [[nodiscard]] Place place_of(const Sample& each) const {
    if (each.thin) return is_buried(each.facet.inner_point()) ? Place::kBuried : Place::kSurface;
    const bool front = solid_.contains(each.sides[0]);
    if (front != solid_.contains(each.sides[1])) return Place::kSurface;
    return front ? Place::kBuried : Place::kSheet;
  }

  /// Whether one of the mesh's own triangles passes through a point.
  [[nodiscard]] bool is_on_mesh(glm::dvec3 point) const {
    bool found = false;
    tree_.near({point, point, point}, gap_, [&](std::uint32_t face) {
      const Triangle triangle = mesh_.triangle(face);
      found = found || (face < shells_.first_cap && !is_line(triangle) &&
                        may_touch(triangle, {point, point, point}, gap_));
    });
    return found;
  }

  void add_facets(std::uint32_t face, Boundary& result) const {
    const bool is_cap = face >= shells_.first_cap;
    std::vector<const Facet*> kept;
    for (const Sample& each : samples_[face]) {
      if (each.place == Place::kBuried) {
        result.buries = true;
        continue;
      }
      if (is_cap && (each.place == Place::kSheet || is_on_mesh(each.facet.inner_point()))) continue;
      kept.push_back(&each.facet);
      const double area = each.facet.area();
      result.area += area;
      if (is_cap) result.hole_areas[shells_.hole_of[face - shells_.first_cap]] += area;
      if (each.place == Place::kSheet) {
        result.sheet_area += area;
        result.sheet_point = each.facet.inner_point();
      }
    }
    if (kept.size() == samples_[face].size()) {
      result.whole.push_back(mesh_.triangles[face]);
      return;
    }
    for (const Facet* facet : kept) {
      for (std::size_t at = 2; at < facet->corners.size(); ++at)
        result.parts.push_back({facet->corners[0], facet->corners[at - 1], facet->corners[at]});
    }
  }

  /// Keeps the stretches of a line that are neither buried nor on a triangle.
  void add_line(const Triangle& line, Boundary& result) const {
    const Triangle ends = longest_edge_first(line);
    std::vector<double> stops = {0, 1};
    if (ends[0] != ends[1]) {
      tree_.cast(ends[0], ends[1] - ends[0], [&](std::uint32_t, double along, bool) {
        if (along < 1) stops.push_back(along);
      });
    }
    std::ranges::sort(stops);
    for (std::size_t at = 1; at < stops.size(); ++at) {
      const glm::dvec3 from = glm::mix(ends[0], ends[1], stops[at - 1]);
      const glm::dvec3 to = glm::mix(ends[0], ends[1], stops[at]);
      if (is_buried((from + to) / 2.0)) {
        result.buries = true;
      } else if (!is_on_mesh((from + to) / 2.0)) {
        result.parts.push_back({from, to, to});
      }
    }
  }

  const Shells& shells_;
  const Mesh& mesh_;
  TriangleTree tree_;
  double gap_;
  int threads_;
  Solid solid_;
  std::vector<std::vector<Sample>> samples_;  ///< For each triangle.
  std::vector<std::optional<std::uint32_t>>
      representatives_;  ///< The triangle that answers for it.
};

}  // namespace

std::array<glm::dvec3, 3> steps_over(double gap) {
  const glm::dvec3 first = glm::normalize(glm::dvec3(0.5377, 0.3188, 0.7807));
  const glm::dvec3 second = glm::normalize(glm::cross(first, glm::dvec3(-0.2711, 0.8622, 0.1339)));
  return {2 * gap * first, 2 * gap * second, 2 * gap * glm::cross(first, second)};
}

Boundary find_boundary(const Shells& shells, const std::vector<Triangle>& lines, double gap,
                       int threads) {
  return Classifier(shells, gap, threads).boundary(lines);
}

}  // namespace cubesim::cube4
