#include "cube4/host/solid/shells.hpp"

#include <glm/geometric.hpp>

#include <map>
#include <set>

#include "cube4/host/solid/triangle_tree.hpp"

namespace cubesim::cube4 {
namespace {

/// For each triangle, whether an earlier one has the same corners.
std::vector<bool> find_repeats(const Edges& edges, std::size_t faces) {
  std::vector<bool> repeats(faces);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
  edges.for_each([&](std::span<const HalfEdge> edge) {
    uses.clear();
    for (const HalfEdge& half : edge) uses.emplace_back(half.apex, half.face);
    std::ranges::sort(uses);
    for (std::size_t at = 1; at < uses.size(); ++at) {
      if (uses[at].first == uses[at - 1].first) repeats[uses[at].second] = true;
    }
  });
  return repeats;
}

/// Decides which triangle continues which across each edge.
///
/// Where more than two meet, parts touch or are doubled. A triangle then goes with one that it is
/// joined to elsewhere, or else with the next in the file that does not fold back onto it, since
/// files list their parts one after the other.
class Pairing {
 public:
  Pairing(const Mesh& mesh, const Edges& edges, const std::vector<bool>& repeats)
      : mesh_(mesh), patches_(repeats.size()), sides_(2 * repeats.size()), spare_(repeats.size()) {
    std::vector<std::uint8_t> odd_edges(repeats.size());
    edges.for_each([&](std::span<const HalfEdge> edge) {
      if (edge.size() == 2 && edge[0].apex != edge[1].apex)
        patches_.join(edge[0].face, edge[1].face);
      const auto rising = std::ranges::count(edge, true, &HalfEdge::rising);
      if (edge.size() % 2 == 0) {
        well_wound_ = well_wound_ && 2 * rising == std::ssize(edge);
        return;
      }
      for (const HalfEdge& half : edge) {
        if (++odd_edges[half.face] == 3 && repeats[half.face]) spare_[half.face] = true;
      }
    });
    edges.for_each([&](std::span<const HalfEdge> edge) { pair_up(edge); });
  }

  /// The half-edges without a partner.
  [[nodiscard]] const std::vector<HalfEdge>& open() const { return open_; }
  /// The first triangle of a triangle's shell.
  std::uint32_t first(std::uint32_t face) { return sides_.find(2 * face) / 2; }
  /// Whether it is wound against that one.
  bool flipped(std::uint32_t face) { return sides_.find(2 * face) % 2 != 0; }
  bool two_sided(std::uint32_t face) { return sides_.find(2 * face) != sides_.find(2 * face + 1); }

 private:
  void pair_up(std::span<const HalfEdge> edge) {
    constexpr std::ptrdiff_t kMostCandidates = 16;
    const bool doubled_rim = edge.size() == 2 && edge[0].apex == edge[1].apex;
    waiting_.clear();
    for (const HalfEdge& half : edge)
      (spare_[half.face] || doubled_rim ? open_ : waiting_).push_back(half);
    auto next = waiting_.begin();
    for (; waiting_.end() - next >= 2; next += 2) {
      const auto end = next + std::min(waiting_.end() - next, kMostCandidates);
      const auto best = std::ranges::min_element(
          next + 1, end, {}, [&](const HalfEdge& other) { return misfit(*next, other); });
      std::rotate(next + 1, best, best + 1);
      const std::uint32_t against = next[0].rising == next[1].rising ? 1 : 0;
      sides_.join(2 * next[0].face, 2 * next[1].face + against);
      sides_.join(2 * next[0].face + 1, 2 * next[1].face + 1 - against);
    }
    if (next != waiting_.end()) open_.push_back(*next);
  }

  int misfit(const HalfEdge& a, const HalfEdge& b) {
    // About 30 degrees: the front and the back of a warped quad may have different diagonals.
    constexpr double kFoldCosine = 0.85;
    const int against = well_wound_ && a.rising == b.rising ? 1 : 0;
    if (patches_.find(a.face) == patches_.find(b.face)) return against;
    const glm::dvec3 from = mesh_.vertices[a.low];
    const glm::dvec3 along = mesh_.vertices[a.high] - from;
    const glm::dvec3 first = glm::cross(along, mesh_.vertices[a.apex] - from);
    const glm::dvec3 second = glm::cross(along, mesh_.vertices[b.apex] - from);
    const bool folds =
        a.apex == b.apex ||
        glm::dot(first, second) > kFoldCosine * glm::length(first) * glm::length(second);
    return (folds ? 4 : 2) + against;
  }

  const Mesh& mesh_;
  DisjointSets patches_;  ///< Triangles that are joined by edges that only two share.
  DisjointSets sides_;    ///< The front and the back of each triangle.
  std::vector<bool> spare_;
  bool well_wound_ = true;
  std::vector<HalfEdge> waiting_;
  std::vector<HalfEdge> open_;
};

/// Spans a loop by cutting off the corner with the shortest chord, again and again. That follows a
/// long, winding hole. Where it overshoots, its triangles cancel.
void add_cap(std::span<const std::uint32_t> loop, std::uint32_t shell, Shells& shells) {
  const std::size_t count = loop.size();
  if (count < 3) return;
  std::vector<std::uint32_t> rim(loop.begin(), loop.end());
  std::ranges::sort(rim);
  const std::size_t hole = shells.holes.emplace(rim, shells.holes.size()).first->second;
  std::vector<std::size_t> before(count);
  std::vector<std::size_t> after(count);
  const auto corner = [&](std::size_t at) { return shells.mesh.vertices[loop[at]]; };
  glm::dvec3 normal(0);
  for (std::size_t at = 2; at < count; ++at)
    normal += area_vector({corner(0), corner(at - 1), corner(at)});
  // Reflex corners come last: to cut one off would fold the cap over the surface beside the hole.
  const auto chord = [&](std::size_t at) {
    const Triangle ear{corner(before[at]), corner(at), corner(after[at])};
    const bool reflex = glm::dot(area_vector(ear), normal) < 0;
    return std::pair(std::pair(reflex, glm::distance(ear[0], ear[2])), at);
  };
  std::set<decltype(chord(0))> chords;
  for (std::size_t at = 0; at < count; ++at) {
    before[at] = (at + count - 1) % count;
    after[at] = (at + 1) % count;
    chords.insert(chord(at));
  }
  while (chords.size() >= 3) {
    const std::size_t at = chords.begin()->second;
    const std::size_t left = before[at];
    const std::size_t right = after[at];
    shells.mesh.triangles.push_back({loop[right], loop[at], loop[left]});
    shells.shell_of.push_back(shell);
    shells.hole_of.push_back(hole);
    for (const std::size_t each : {left, at, right}) chords.erase(chord(each));
    after[left] = right;
    before[right] = left;
    chords.insert({chord(left), chord(right)});
  }
}

/// A shell's open edges, from and to. Those of a one-sided shell are there in both directions.
using OpenEdges = std::multiset<std::pair<std::uint32_t, std::uint32_t>>;

void cap_holes(OpenEdges& open, std::uint32_t shell, Shells& shells) {
  while (!open.empty()) {
    std::vector<std::uint32_t> path = {open.begin()->first};
    std::map<std::uint32_t, std::size_t> places = {{path[0], 0}};
    do {
      // As many open edges leave a vertex as reach it, so the path can always go on.
      const auto [from, to] = open.extract(open.lower_bound({path.back(), 0})).value();
      if (!shells.two_sided[shell]) open.erase(open.find({to, from}));
      const auto [place, is_new] = places.try_emplace(to, path.size());
      if (is_new) {
        path.push_back(to);
        continue;
      }
      add_cap(std::span(path).subspan(place->second), shell, shells);
      for (; path.back() != to; path.pop_back()) places.erase(path.back());
    } while (path.size() > 1);
  }
}

}  // namespace

Shells find_shells(Mesh mesh) {
  const auto count = static_cast<std::uint32_t>(mesh.triangles.size());
  const Edges edges(mesh.triangles);
  const std::vector<bool> repeats = find_repeats(edges, count);
  Pairing pairing(mesh, edges, repeats);

  // These go by a shell's first triangle.
  std::vector<bool> needed(count, true);
  std::vector<std::uint32_t> numbers(count);
  for (const HalfEdge& half : pairing.open()) needed[pairing.first(half.face)] = false;
  for (std::uint32_t face = 0; face < count; ++face) {
    if (!repeats[face]) needed[pairing.first(face)] = true;
  }

  Shells shells;
  shells.mesh.vertices = std::move(mesh.vertices);
  for (std::uint32_t face = 0; face < count; ++face) {
    const std::uint32_t first = pairing.first(face);
    if (!needed[first]) continue;
    if (face == first) {
      numbers[first] = static_cast<std::uint32_t>(shells.two_sided.size());
      shells.two_sided.push_back(pairing.two_sided(face));
    }
    Corners& corners = shells.mesh.triangles.emplace_back(mesh.triangles[face]);
    if (pairing.flipped(face)) std::swap(corners[0], corners[1]);
    shells.shell_of.push_back(numbers[first]);
  }
  shells.first_cap = shells.mesh.triangles.size();

  std::map<std::uint32_t, OpenEdges> rims;
  for (const HalfEdge& half : pairing.open()) {
    if (!needed[pairing.first(half.face)]) continue;
    const std::uint32_t shell = numbers[pairing.first(half.face)];
    const bool rises = half.rising != pairing.flipped(half.face);
    if (rises || !shells.two_sided[shell]) rims[shell].emplace(half.low, half.high);
    if (!rises || !shells.two_sided[shell]) rims[shell].emplace(half.high, half.low);
  }
  for (auto& [shell, open] : rims) cap_holes(open, shell, shells);
  return shells;
}

}  // namespace cubesim::cube4
