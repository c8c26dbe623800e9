#include "study/explore/search.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/parallel.hpp"
#include "params/toml.hpp"
#include "study/explore/design_space.hpp"
#include "study/machines.hpp"

namespace cubesim::study::explore {
namespace {

constexpr std::size_t kPlaces = 4;  // The winner and three runners-up.
constexpr int kSlurmPointsARound = 32;

/// A series is judged by its slowest frame, or by its sustained rate if that is lower.
double rate_of(const Statistics& stats) {
  if (stats.has("frames.slowest_per_second")) {
    return std::min(stats.number("frames.slowest_per_second"),
                    stats.number("frames.sustained_per_second"));
  }
  return stats.has("frames_per_second") ? stats.number("frames_per_second")
                                        : 1 / stats.number("seconds");
}

void move_to_front(std::vector<View>& views, const View& view) {
  std::erase(views, view);
  views.insert(views.begin(), view);
}

const params::Axis* clock_axis(const std::vector<params::Axis>& axes) {
  const auto axis = std::ranges::find(axes, kClockKey, &params::Axis::key);
  return axis == axes.end() ? nullptr : &*axis;
}

std::string why_over_clock(const ChipCost& cost, const Settings& settings, double mhz) {
  const double bus = settings.cube3.bus_mhz.value_or(mhz);
  if (mhz > cost.max_mhz)
    return fmt::format("its Verilog reaches {:.4g} MHz, and not {}", cost.max_mhz, mhz);
  if (cost.bus_max_mhz && bus > *cost.bus_max_mhz)
    return fmt::format("its Fast Bus reaches {:.4g} MHz, and not {}", *cost.bus_max_mhz, bus);
  return "";
}

/// Whether they differ in nothing but their pipelines and sections.
bool is_same_design(const Machine& one, const Machine& other) {
  const auto design = [](std::vector<std::string> assignments) {
    std::erase_if(assignments, [](const std::string& each) {
      return each.starts_with("pipelines=") || each.starts_with(kSectionsKey);
    });
    return assignments;
  };
  return design(one.choices.assignments) == design(other.choices.assignments);
}

/// Null if it has no clock within its reach, or if it cannot be simulated.
Candidate* at_highest_clock(Machine& machine) {
  Candidate* highest = nullptr;
  for (Candidate& candidate : machine.candidates) {
    if (candidate.over_clock.empty() && machine.failure.empty()) highest = &candidate;
  }
  return highest;
}

}  // namespace

Search::Search(const Question& question, const RunContext& context)
    : question_(question),
      context_(context),
      axes_(searched_axes(question)),
      planner_(question.job, axes_, question.on_preset, context) {
  size_ = planner_.summary_of(BoundJob(planner_.plan(), {})).size_for(question.job);
  if (question.renders()) work_.emplace(question.job);
  for (const Point& choices : list_machines(planner_.plan(), axes_, size_))
    machines_.push_back(examine(choices));
  if (std::ranges::count(machines_, "", &Machine::refusal) == 0)
    throw InputError("{}", machines_.front().refusal);
}

Machine Search::examine(const Point& choices) {
  Machine machine;
  machine.choices = choices;
  BoundJob bound(planner_.plan(), choices);
  Job& job = bound.job;
  machine.kind = job.machine();
  machine.pipelines = job.pipelines(size_);
  try {
    if (!job.is_timed())
      throw InputError("arch: {} has no cycles and no cost; {} do", machine.kind,
                       fmt::join(renderer_names(), " and "));
    job.check();
    planner_.summary_of(bound).check(job);
    job.settings.sim.pipelines = machine.pipelines;
    machine.cost = chip_cost(machine.kind, job.settings, size_);
  } catch (const InputError& error) {
    machine.refusal = error.what();
    return machine;
  }
  if (work_) {
    machine.bounds = work_->bounds(job.settings);
    for (const Direction& view : work_->slow_views(job.settings))
      machine.slow_views.push_back({view.azimuth, view.elevation});
  }
  set_clocks(machine, job.settings);
  return machine;
}

void Search::set_clocks(Machine& machine, const Settings& settings) const {
  const params::Axis* axis = clock_axis(axes_);
  std::vector<double> clocks;
  if (axis == nullptr) {
    clocks = {settings.sim.clock_mhz};
  } else if (axis->values.empty()) {
    const double bus =
        settings.cube3.bus_mhz ? HUGE_VAL : machine.cost.bus_max_mhz.value_or(HUGE_VAL);
    const double highest = std::min(machine.cost.max_mhz, bus);
    double cycles = 0;
    for (const RateBound& bound : machine.bounds) cycles = std::max(cycles, bound.cycles);
    const double least = cycles * question_.rate / 1e6;
    machine.awaits_clocks = machine.bounds.empty();
    clocks = clock_ladder(machine.awaits_clocks ? highest : least, highest, question_.objective);
  } else {
    Settings own = settings;
    const params::Table table = own.table();
    for (const std::string& value : axis->values) {
      params::apply_assignment(table, fmt::format("{}={}", kClockKey, value));
      clocks.push_back(own.sim.clock_mhz);
    }
  }
  for (const double mhz : clocks) {
    if (std::ranges::count(machine.candidates, mhz, &Candidate::mhz) == 0)
      machine.candidates.push_back({mhz, why_over_clock(machine.cost, settings, mhz)});
  }
  std::ranges::sort(machine.candidates, {}, &Candidate::mhz);
}

Point Search::keys_of(const Machine& machine, const Candidate& candidate) const {
  Point point;
  for (const params::Axis& axis : axes_) {
    if (axis.key == kClockKey)
      point.assignments.push_back(fmt::format("{}={}", kClockKey, candidate.mhz));
    for (const std::string& assignment : machine.choices.assignments) {
      if (assignment.starts_with(axis.key + "=")) point.assignments.push_back(assignment);
    }
  }
  return point;
}

double Search::least_watts(const Machine& machine, double mhz) const {
  Settings settings = job_for(machine.choices).settings;
  settings.sim.pipelines = machine.pipelines;
  settings.sim.clock_mhz = machine.awaits_clocks ? kLowestClock : mhz;
  const ChipCost cost = chip_cost(machine.kind, settings, size_);
  // A paced series idles between its frames, and a perspective may leave voxels out.
  const bool draws_all =
      work_ && !settings.scene.view.perspective() && !settings.memory.acquisition.rate;
  const double voxels = draws_all ? 1.0 * size_.x * size_.y * size_.z : 0;
  return cost.idle_watts + question_.rate * voxels * cost.voxel_joules;
}

double Search::cost_of(const Choice& choice) const {
  auto& [machine, candidate] = choice;
  if (question_.objective == Objective::kArea) return machine->cost.area_mm2;
  if (candidate->trial && candidate->trial->is_worst) return candidate->trial->watts;
  if (!candidate->least_watts) candidate->least_watts = least_watts(*machine, candidate->mhz);
  return *candidate->least_watts;
}

bool Search::undercuts_winner(const Machine& machine) const {
  if (ranking_.empty() || machine.candidates.empty()) return false;
  return (question_.objective == Objective::kArea
              ? machine.cost.area_mm2
              : least_watts(machine, machine.candidates.front().mhz)) < cost_of(ranking_.front());
}

std::vector<Choice> Search::contenders() {
  std::vector<Choice> all;
  for (Machine& machine : machines_) {
    const auto lowest = std::ranges::find_if(machine.candidates, [&](const Candidate& each) {
      return machine.may_reach(each, question_.rate);
    });
    if (lowest != machine.candidates.end() && (machine.failure.empty() || lowest->is_judged()))
      all.push_back({&machine, &*lowest});
  }
  std::ranges::stable_sort(all, {}, [&](const Choice& each) {
    return std::pair(cost_of(each), each.machine->awaits_clocks ? 0 : each.candidate->mhz);
  });
  return all;
}

std::vector<Choice> Search::by_ceiling() {
  const auto rank = [](const Choice& each) {
    return std::tuple(-each.machine->ceiling(*each.candidate), each.machine->cost.area_mm2,
                      each.candidate->mhz);
  };
  std::vector<Choice> all;
  for (Machine& machine : machines_) {
    std::vector<Choice> own;
    for (Candidate& candidate : machine.candidates) {
      if (candidate.over_clock.empty() && (machine.failure.empty() || candidate.is_judged()))
        own.push_back({&machine, &candidate});
    }
    if (!own.empty()) all.push_back(std::ranges::min(own, {}, rank));
  }
  std::ranges::stable_sort(all, {}, rank);
  return all;
}

Search::Step Search::next_step(const Choice& choice) const {
  const auto& [machine, candidate] = choice;
  if (candidate->tried.size() >= machine_type(machine->kind).trial_views)
    return {choice, std::nullopt};
  std::vector<View> views = machine->slow_views;
  if (const auto others = slow_views_.find(machine->kind); others != slow_views_.end())
    views.insert(views.begin() + 1, others->second.begin(), others->second.end());
  for (const View& view : views) {
    if (std::ranges::count(candidate->tried, view) == 0) return {choice, view};
  }
  return {choice, std::nullopt};
}

void Search::run(const Execution& execution, const std::filesystem::path& folder,
                 const std::function<void(const Tally&, const Point&)>& on_round) {
  execution_ = &execution;
  folder_ = folder;
  on_round_ = on_round;
  find_cheapest();
  ranking_.empty() ? find_nearest() : judge_neighbours();
  if (!is_finished()) ranking_.clear();
}

void Search::find_cheapest() {
  while (is_finished()) {
    // Only the first of several that cost the same can take a place.
    std::vector<Choice> heads;
    std::vector<Choice> needed;
    std::vector<Choice> spare;
    std::size_t passed = 0;
    double last_cost = -1;
    for (const Choice& choice : contenders()) {
      const bool leads = std::exchange(last_cost, cost_of(choice)) != cost_of(choice);
      const bool is_head = leads && heads.size() < kPlaces;
      if (is_head) heads.push_back(choice);
      if (!choice.candidate->is_judged()) {
        (is_head ? needed : spare).push_back(choice);
      } else if (leads && ++passed == kPlaces) {
        break;
      }
    }
    if (needed.empty()) {
      ranking_ = heads;
      return;
    }
    advance(needed, spare);
  }
}

void Search::find_nearest() {
  while (is_finished()) {
    std::vector<Choice> open = by_ceiling();
    if (open.empty()) return;
    const Choice fastest = open.front();
    if (fastest.candidate->is_judged()) {
      nearest_ = fastest;
      return;
    }
    open.erase(
        std::ranges::find_if(open, [](const Choice& each) { return each.candidate->is_judged(); }),
        open.end());
    advance({fastest}, {open.begin() + 1, open.end()});
  }
}

// The answer is known by now. These show its margin, and what more or fewer pipelines would give.
void Search::judge_neighbours() {
  Machine& winner = *ranking_.front().machine;
  std::vector<Step> steps;
  for (const double factor : {0.5, 1.0, 1.5, 2.0, 4.0}) {
    // Where the worst view takes a long search, half the pipelines would take longer to judge than
    // the winner and all above it.
    if (factor < 1 && machine_type(winner.kind).view_work != nullptr) continue;
    const auto pipelines = static_cast<int>(std::ceil(winner.pipelines * factor));
    std::optional<Choice> fastest;
    for (Machine& machine : machines_) {
      Candidate* candidate = at_highest_clock(machine);
      const bool fits = pipelines == winner.pipelines
                            ? &machine == &winner
                            : machine.pipelines == pipelines && is_same_design(machine, winner);
      if (!fits || candidate == nullptr) continue;
      if (!fastest || machine.ceiling(*candidate) > fastest->machine->ceiling(*fastest->candidate))
        fastest = {&machine, candidate};
    }
    if (!fastest || fastest->candidate->is_judged()) continue;
    if (steps.empty() || steps.back().choice.machine != fastest->machine)
      steps.push_back({*fastest, std::nullopt});
  }
  if (!steps.empty()) simulate(steps);
}

void Search::advance(const std::vector<Choice>& needed, const std::vector<Choice>& spare) {
  std::vector<Step> steps;
  steps.reserve(needed.size());
  for (const Choice& choice : needed) steps.push_back(next_step(choice));
  // Single views go first, so that the long searches of all views run beside each other.
  const auto is_long = [](const Step& step) { return !step.view; };
  const bool long_round = std::ranges::all_of(steps, is_long);
  if (!long_round) std::erase_if(steps, is_long);

  // By area the next in line is seldom needed once those before it pass, and by power it often is.
  if (!long_round || !work_ || question_.objective == Objective::kPower) {
    const int room =
        execution_->jobs.value_or(execution_->slurm ? kSlurmPointsARound : available_threads());
    for (const Choice& choice : spare) {
      if (std::ssize(steps) >= room) break;
      if (const Step step = next_step(choice); is_long(step) == long_round) steps.push_back(step);
    }
  }
  simulate(steps);
}

void Search::simulate(const std::vector<Step>& steps) {
  std::vector<Point> points;
  std::size_t open = 0;
  for (const auto& [choice, view] : steps) {
    std::vector<std::string> assignments = keys_of(*choice.machine, *choice.candidate).assignments;
    if (view) {
      assignments.push_back(fmt::format("view.azimuth={}", view->azimuth));
      assignments.push_back(fmt::format("view.elevation={}", view->elevation));
    } else if (work_) {
      assignments.emplace_back("view.search=worst");
    }
    const Point& point = points.emplace_back(planner_.point(assignments));
    if (!PointFolder(folder_, point).results()) {
      ++open;
    } else if (!counted_.contains(point.id)) {
      kept_.insert(point.id);
    }
  }
  Failures failures;
  if (open > 0 && !InterruptHold::pending()) {
    on_round_(tally_, keys_of(*steps.front().choice.machine, *steps.front().choice.candidate));
    failures = execute(planner_.plan(), points, *execution_, folder_, context_).failures;
  }

  const bool collects = execution_->slurm && execution_->slurm->collect;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const Point& point = points[index];
    const PointFolder folder(folder_, point);
    if (const std::optional<Statistics> stats = folder.results()) {
      learn(steps[index], point, *stats);
    } else if (failures.contains(point.id) && (!collects || folder.failure())) {
      steps[index].choice.machine->failure = failures.at(point.id);
    } else {
      ++tally_.pending;
    }
  }
}

void Search::learn(const Step& step, const Point& point, const Statistics& stats) {
  Machine& machine = *step.choice.machine;
  Candidate& candidate = *step.choice.candidate;
  const bool searched = stats.has("views.count");
  if (counted_.insert(point.id).second) {
    ++(kept_.contains(point.id) ? tally_.kept : tally_.run);
    const double views = searched ? stats.number("views.count") + 1 : 1;
    tally_.frames += static_cast<std::size_t>(
        views * (stats.has("frames.drawn") ? stats.number("frames.drawn") : 1));
  }

  const View view =
      searched ? View{stats.number("views.worst.azimuth"), stats.number("views.worst.elevation")}
               : step.view.value_or(View{});
  const Trial trial{point,
                    !step.view,
                    view,
                    rate_of(stats),
                    stats.number("power.watts"),
                    stats.text("limited_by"),
                    stats.text("limit.cause")};
  if (trial.is_worst || !candidate.trial || trial.rate < candidate.trial->rate)
    candidate.trial = trial;
  candidate.tried.push_back(view);
  if (work_ && (searched || trial.rate < question_.rate)) {
    move_to_front(machine.slow_views, view);
    move_to_front(slow_views_[machine.kind], view);
  }

  const Job job = job_for(point);
  const std::string where = work_ ? fmt::format("its run at {} MHz, {}", candidate.mhz,
                                                describe_view(view.azimuth, view.elevation))
                                  : fmt::format("its run at {} MHz", candidate.mhz);
  std::ranges::move(bounds_from_run(job, stats, where), std::back_inserter(machine.bounds));
  if (machine.awaits_clocks) set_clocks(machine, job.settings);
}

}  // namespace cubesim::study::explore
