// What a search knows of one machine, at each of its clocks.
#pragma once

#include "study/cost_run.hpp"
#include "study/explore/rate_bounds.hpp"
#include "study/sweep/plan.hpp"

namespace cubesim::study::explore {

struct View {
  bool operator==(const View&) const = default;
  double azimuth = 0;
  double elevation = 0;
};

/// One simulation, of one view or of the search for the worst. The voxelizer's is like the latter.
struct Trial {
  Point point;
  bool is_worst;
  View view;
  double rate;
  double watts;
  std::string limited_by;
  std::string limit;  ///< In words.
};

struct Candidate {
  [[nodiscard]] bool is_judged() const { return trial && trial->is_worst; }

  double mhz;
  std::string over_clock{};      ///< Why its Verilog cannot run at this clock, if it cannot.
  std::optional<Trial> trial{};  ///< That of its worst view, or else the slowest so far.
  std::vector<View> tried{};
  std::optional<double> least_watts{};  ///< If it reaches the target.
};

struct Machine {
  /// The one that allows this clock the lowest rate. Null if there is none.
  [[nodiscard]] const RateBound* tightest(double mhz) const {
    const auto bound =
        std::ranges::min_element(bounds, {}, [&](const RateBound& each) { return each.at(mhz); });
    return bound == bounds.end() ? nullptr : &*bound;
  }

  /// The candidate's worst rate if it is judged, and otherwise the most that this can be.
  [[nodiscard]] double ceiling(const Candidate& candidate) const {
    const RateBound* bound = tightest(candidate.mhz);
    const double seen = candidate.trial ? candidate.trial->rate : HUGE_VAL;
    return candidate.is_judged() || bound == nullptr ? seen
                                                     : std::min(seen, bound->at(candidate.mhz));
  }

  [[nodiscard]] bool may_reach(const Candidate& candidate, double rate) const {
    return candidate.over_clock.empty() && ceiling(candidate) >= rate;
  }

  Point choices;     ///< The searched keys but the clock.
  std::string kind;  ///< As Job::machine() has it.
  int pipelines = 0;
  ChipCost cost{};
  std::string refusal;                ///< Why it cannot run. It then has no cost and no candidates.
  std::string failure;                ///< Why one of its runs broke. No other is then started.
  std::vector<Candidate> candidates;  ///< By rising clock.
  /// The voxelizer's work is not known without a run, so its lower clocks come after the first.
  bool awaits_clocks = false;
  std::vector<RateBound> bounds;
  std::vector<View> slow_views;  ///< The likeliest first.
};

}  // namespace cubesim::study::explore
