// The search for the slowest and the fastest view direction.
//
// It simulates each face's middle, edges and corners. Then, round by round, it predicts the time of
// many thousand other directions, from the guide's guess and the nearest simulated direction, and
// simulates those that could still beat the extremes. It does the same on any number of cores.
#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "study/views/direction.hpp"
#include "study/views/view_guide.hpp"

namespace cubesim::study {

struct ViewTime {
  double frames_per_second;  ///< Of the slowest frame.
  std::int64_t cycles;
  std::string base_planes;
};

struct ViewProblem {
  ViewSpace space;
  bool perspective;
  /// Empty for a machine whose time depends on nothing but the face.
  std::function<ViewWork(const Direction&)> work;
  std::function<std::vector<ViewTime>(const std::vector<Direction>&)> simulate;
};

/// What every search simulates: each face's middle, and if `oblique` its edges and corners.
std::vector<Direction> first_directions(const ViewSpace& space, bool perspective, bool oblique);

class ViewSearch {
 public:
  struct View {
    Direction direction;
    ViewWork work;
    ViewTime time;
  };

  /// Runs the whole search.
  ViewSearch(ViewProblem problem, const std::function<void(double)>& progress);

  [[nodiscard]] const std::vector<View>& simulated() const { return simulated_; }
  [[nodiscard]] const View& worst() const;
  [[nodiscard]] const View& best() const;
  /// Seconds a frame, interpolated between the simulated directions.
  [[nodiscard]] double interpolate(double azimuth, double elevation) const;

 private:
  struct Candidate {
    Direction direction;
    ViewWork work;
    std::size_t nearest = 0;  ///< Of the simulated views,
    double distance = 1e9;
    std::size_t compared = 0;  ///< of which it has seen this many.
  };

  /// Candidates' upper bounds, and their places.
  using Ranking = std::vector<std::pair<double, std::size_t>>;

  [[nodiscard]] ViewWork work_of(const Direction& direction) const;
  [[nodiscard]] double distance(const Direction& a, const Direction& b) const;
  void simulate(const std::vector<Direction>& directions);
  void add_candidate(cube::Face face, glm::dvec2 slope);
  void scatter_around(const Direction& middle);
  void learn();
  /// The most that the logarithm of its time could be, or with a `sign` of -1 minus the least.
  double upper_bound(Candidate& candidate, int sign) const;
  /// The most promising that lie apart, if they could beat `record`.
  std::vector<Direction> best_candidates(Ranking& ranking, std::size_t count, double record) const;
  std::vector<Direction> next_views(int sign, std::size_t count);

  ViewProblem problem_;
  ViewGuide guide_;
  std::vector<View> simulated_;
  std::vector<double> corrections_;  ///< For each of those, its time over the guess.
  double roughness_ = 0;             ///< How far corrections differ, for the root of a distance.
  std::vector<Candidate> candidates_;
  std::mt19937_64 random_;
};

}  // namespace cubesim::study
