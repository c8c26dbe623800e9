#include "study/views/view_search.hpp"

#include <algorithm>
#include <cmath>

namespace cubesim::study {
namespace {

constexpr int kGridHalf = 14;  // Candidates from a face's middle to its edge.
constexpr std::size_t kSlowARound = 12;
constexpr std::size_t kFastARound = 4;
constexpr double kWorthTrying = 0.002;  // By this share, a candidate must be able to beat a record.
constexpr double kApart = 0.1;          // Between the views of one round.
// Small volumes have the roughest times and the cheapest frames, so they get the most views.
constexpr double kCycleBudget = 1e8;
constexpr double kFewestViews = 120;  // Twice that in perspective.
constexpr double kMostViews = 500;

template <class Visit>
void for_each_face(Visit visit) {
  for (const int axis : {2, 1, 0}) {
    for (const bool reversed : {false, true}) visit(cube::Face{axis, reversed});
  }
}

double seconds_of(const ViewSearch::View& view) {
  return 1 / view.time.frames_per_second;
}

}  // namespace

std::vector<Direction> first_directions(const ViewSpace& space, bool perspective, bool oblique) {
  // In perspective an edge is the same from both its faces, so the first views keep off it.
  const double edge = perspective ? 0.75 : 1;
  const std::vector<double> slopes = oblique ? std::vector{0.0, edge, -edge} : std::vector{0.0};
  std::vector<Direction> views;
  for_each_face([&](cube::Face face) {
    for (const double u : slopes) {
      for (const double v : slopes) views.push_back(Direction::on_face(face, {u, v}, space));
    }
  });
  return views;
}

ViewSearch::ViewSearch(ViewProblem problem, const std::function<void(double)>& progress)
    : problem_(std::move(problem)) {
  std::vector<Direction> views =
      first_directions(problem_.space, problem_.perspective, problem_.work != nullptr);
  simulate(views);
  if (!problem_.work) return;

  // They crowd towards the edges, where a narrow perspective has all its jumps.
  const auto slope = [](int step) {
    return step * (2.0 * kGridHalf - std::abs(step)) / (kGridHalf * kGridHalf);
  };
  for_each_face([&](cube::Face face) {
    for (int u = -kGridHalf; u <= kGridHalf; ++u) {
      for (int v = -kGridHalf; v <= kGridHalf; ++v) add_candidate(face, {slope(u), slope(v)});
    }
  });
  const double budget = std::clamp(kCycleBudget / static_cast<double>(worst().time.cycles),
                                   kFewestViews * (problem_.perspective ? 2 : 1), kMostViews);
  while (!views.empty() && static_cast<double>(simulated_.size()) < budget) {
    progress(static_cast<double>(simulated_.size()) / budget);
    views = next_views(1, kSlowARound);
    std::ranges::copy(next_views(-1, kFastARound), std::back_inserter(views));
    simulate(views);
  }
}

const ViewSearch::View& ViewSearch::worst() const {
  return *std::ranges::max_element(simulated_, {}, seconds_of);
}

const ViewSearch::View& ViewSearch::best() const {
  return *std::ranges::min_element(simulated_, {}, seconds_of);
}

ViewWork ViewSearch::work_of(const Direction& direction) const {
  return problem_.work ? problem_.work(direction) : ViewWork{{direction.face.axis, 1, 0}};
}

// A parallel view says nothing about another face's.
double ViewSearch::distance(const Direction& a, const Direction& b) const {
  return problem_.perspective || a.face == b.face ? glm::distance(a.unit, b.unit) : 1e6;
}

void ViewSearch::simulate(const std::vector<Direction>& directions) {
  const std::vector<ViewTime> times = problem_.simulate(directions);
  for (std::size_t index = 0; index < directions.size(); ++index)
    simulated_.push_back({directions[index], work_of(directions[index]), times[index]});
  learn();
}

void ViewSearch::learn() {
  std::vector<const ViewWork*> work;
  std::vector<double> seconds;
  for (const View& view : simulated_) {
    work.push_back(&view.work);
    seconds.push_back(seconds_of(view));
  }
  guide_.fit(work, seconds);
  corrections_.clear();
  for (const View& view : simulated_)
    corrections_.push_back(seconds_of(view) / guide_.guess(view.work));

  std::vector<double> slopes;
  for (std::size_t one = 0; one < simulated_.size(); ++one) {
    double least = 1e9;
    double difference = 0;
    for (std::size_t other = 0; other < simulated_.size(); ++other) {
      const double apart = distance(simulated_[one].direction, simulated_[other].direction);
      if (apart == 0 || apart >= least) continue;
      least = apart;
      difference = corrections_[one] / corrections_[other];
    }
    slopes.push_back(std::abs(std::log(difference)) / std::sqrt(least));
  }
  std::ranges::sort(slopes);
  roughness_ = slopes[slopes.size() * 9 / 10];
}

void ViewSearch::add_candidate(cube::Face face, glm::dvec2 slope) {
  const Direction direction = Direction::on_face(face, slope, problem_.space);
  candidates_.push_back({direction, work_of(direction)});
}

void ViewSearch::scatter_around(const Direction& middle) {
  // From -1 to 1. The library's distributions differ from one compiler to the next.
  const auto chance = [&] { return std::ldexp(static_cast<double>(random_() >> 11), -52) - 1; };
  for (const double reach : {0.1, 0.03, 0.03, 0.01, 0.01, 0.003}) {
    const double u = chance();
    add_candidate(middle.face, middle.slope + reach * glm::dvec2(u, chance()));
  }
}

double ViewSearch::upper_bound(Candidate& candidate, int sign) const {
  for (; candidate.compared < simulated_.size(); ++candidate.compared) {
    const double apart = distance(candidate.direction, simulated_[candidate.compared].direction);
    if (apart >= candidate.distance) continue;
    candidate.distance = apart;
    candidate.nearest = candidate.compared;
  }
  return sign * std::log(guide_.guess(candidate.work) * corrections_[candidate.nearest]) +
         roughness_ * std::sqrt(candidate.distance);
}

std::vector<Direction> ViewSearch::best_candidates(Ranking& ranking, std::size_t count,
                                                   double record) const {
  std::ranges::sort(ranking, std::greater());
  std::vector<Direction> chosen;
  for (const auto& [bound, index] : ranking) {
    if (bound <= record || chosen.size() == count) break;
    const Direction& own = candidates_[index].direction;
    const auto near = [&](const Direction& other) { return distance(own, other) < kApart; };
    if (std::ranges::none_of(chosen, near)) chosen.push_back(own);
  }
  return chosen;
}

std::vector<Direction> ViewSearch::next_views(int sign, std::size_t count) {
  constexpr int kClimbs = 4;
  constexpr double kWithinReach = 0.1;
  const double record = sign * std::log(seconds_of(sign > 0 ? worst() : best()));
  Ranking ranking;
  std::size_t ranked = 0;
  for (int climb = 0; climb <= kClimbs; ++climb) {
    for (const Direction& start : best_candidates(ranking, count, record - kWithinReach))
      scatter_around(start);
    for (; ranked < candidates_.size(); ++ranked) {
      const double bound = upper_bound(candidates_[ranked], sign);
      if (bound > record - kWithinReach) ranking.emplace_back(bound, ranked);
    }
  }
  return best_candidates(ranking, count, record + kWorthTrying);
}

double ViewSearch::interpolate(double azimuth, double elevation) const {
  const Direction direction = Direction::at(azimuth, elevation, problem_.space);
  double sum = 0;
  double weights = 0;
  for (std::size_t index = 0; index < simulated_.size(); ++index) {
    const double apart = distance(direction, simulated_[index].direction);
    const double weight = 1 / (apart * apart * apart * apart + 1e-12);
    sum += weight * corrections_[index];
    weights += weight;
  }
  return guide_.guess(work_of(direction)) * sum / weights;
}

}  // namespace cubesim::study
