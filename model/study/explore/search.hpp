// The search for the cheapest machine.
//
// A machine stands at the lowest of its clocks that is not known to miss the target. The machines
// are ranked by what they cost there, or by the least that they can cost, and those at the head
// are simulated: first in a few views that were slow before, and then in search of the worst. A
// miss moves a machine to its next clock. The search ends when all at the head have passed, so it
// assumes nothing about how the rate changes with any parameter.
//
// Each round depends only on the results of those before it. A search that is started again
// therefore asks for the same points, and finds them finished.
#pragma once

#include "study/explore/machine.hpp"
#include "study/explore/question.hpp"
#include "study/sweep/execution.hpp"

namespace cubesim::study::explore {

/// A machine at one of its clocks.
struct Choice {
  Machine* machine;
  Candidate* candidate;
};

struct Tally {
  std::size_t run = 0;      ///< Points,
  std::size_t kept = 0;     ///< those that were finished before,
  std::size_t pending = 0;  ///< and those that were interrupted or are left to Slurm.
  std::size_t frames = 0;   ///< In all that are finished.
};

class Search {
 public:
  /// Lists the machines, with their costs. Throws InputError if none of them can run.
  Search(const Question& question, const RunContext& context);

  /// Stops early if a round's points do not all finish. `on_round` comes before each.
  void run(const Execution& execution, const std::filesystem::path& folder,
           const std::function<void(const Tally&, const Point& first)>& on_round);

  [[nodiscard]] const Question& question() const { return question_; }
  [[nodiscard]] const std::vector<params::Axis>& axes() const { return axes_; }
  [[nodiscard]] const std::vector<Machine>& machines() const { return machines_; }
  [[nodiscard]] const Tally& tally() const { return tally_; }
  [[nodiscard]] bool is_finished() const { return tally_.pending == 0; }
  /// The winner and the runners-up. Empty if nothing reaches the target.
  [[nodiscard]] const std::vector<Choice>& ranking() const { return ranking_; }
  /// Then the candidate with the fastest worst view, if any could run.
  [[nodiscard]] const std::optional<Choice>& nearest() const { return nearest_; }

  /// Whether it costs less than the winner, or for power whether it might have.
  [[nodiscard]] bool undercuts_winner(const Machine& machine) const;
  /// Its searched keys, the clock among them.
  [[nodiscard]] Point keys_of(const Machine& machine, const Candidate& candidate) const;
  [[nodiscard]] Job job_for(const Point& point) const { return planner_.plan().job_for(point); }

 private:
  struct Step {
    Choice choice;
    std::optional<View> view;  ///< Without one, it finds the worst.
  };

  Machine examine(const Point& choices);
  void set_clocks(Machine& machine, const Settings& settings) const;
  [[nodiscard]] double least_watts(const Machine& machine, double mhz) const;

  /// Those that may still reach the target, the cheapest first.
  std::vector<Choice> contenders();
  /// Each machine's candidate that may be the fastest, with the fastest first.
  std::vector<Choice> by_ceiling();
  [[nodiscard]] double cost_of(const Choice& choice) const;
  [[nodiscard]] Step next_step(const Choice& choice) const;

  void find_cheapest();
  void find_nearest();
  void judge_neighbours();
  /// A step for the `needed`, and for as many of the `spare` as there are cores left for.
  void advance(const std::vector<Choice>& needed, const std::vector<Choice>& spare);
  void simulate(const std::vector<Step>& steps);
  void learn(const Step& step, const Point& point, const Statistics& stats);

  const Question& question_;
  const RunContext& context_;
  std::vector<params::Axis> axes_;
  Planner planner_;
  std::optional<FrameWorkload> work_;
  glm::ivec3 size_{0};
  std::vector<Machine> machines_;
  std::map<std::string, std::vector<View>> slow_views_;  ///< By the kind, the latest first.

  const Execution* execution_ = nullptr;
  std::filesystem::path folder_;
  std::function<void(const Tally&, const Point&)> on_round_;
  std::set<std::string> counted_;  ///< The ids in the tally,
  std::set<std::string> kept_;     ///< and those that an earlier search finished.
  Tally tally_;
  std::vector<Choice> ranking_;
  std::optional<Choice> nearest_;
};

}  // namespace cubesim::study::explore
