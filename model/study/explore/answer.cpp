#include "study/explore/answer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "study/explore/design_space.hpp"
#include "study/machines.hpp"

namespace cubesim::study::explore {
namespace {

constexpr std::size_t kMostMissesListed = 12;

/// With the digits that it takes to tell it from `other`.
std::string figure_beside(double value, double other) {
  int digits =
      value < 1e9 ? std::max(4, static_cast<int>(std::log10(std::max(value, 1.0))) + 1) : 4;
  const auto text = [&](double number) { return fmt::format("{:.{}g}", number, digits); };
  while (value != other && digits < 15 && (text(value) == text(other))) ++digits;
  return text(value);
}

/// Frames a second, or the voxelizer's time.
std::string speed(const Question& question, double rate) {
  return question.renders() ? figure_beside(rate, question.rate) + " frames a second"
                            : figure_beside(1e3 / rate, 1e3 / question.rate) + " ms";
}

std::string target_of(const Question& question) {
  return question.renders() ? fmt::format("{:.12g} frames a second from any side", question.rate)
                            : fmt::format("{:.12g} ms", 1e3 / question.rate);
}

std::string limit_of(const Trial& trial) {
  return fmt::format("limited by {}: {}", trial.limited_by, trial.limit);
}

std::string name_of(const Search& search, const Machine& machine, const Candidate& candidate) {
  const std::string keys = describe(search.keys_of(machine, candidate));
  return keys.empty() ? "the machine that was set" : keys;
}

const Trial& trial_of(const Choice& choice) {
  if (!choice.candidate->trial) throw std::logic_error("a candidate was chosen without a run");
  return *choice.candidate->trial;
}

std::string figures_of(const Search& search, const Choice& choice) {
  const Trial& trial = trial_of(choice);
  return fmt::format("{:.4g} mm2, {:.4g} W, {}{}", choice.machine->cost.area_mm2, trial.watts,
                     speed(search.question(), trial.rate),
                     search.question().renders() ? " in its worst view" : "");
}

std::string held_settings(const Search& search) {
  constexpr std::size_t kLongestValue = 60;
  Settings given = search.question().job.settings;
  Settings defaults;
  const params::Table table = given.table();
  const params::Table plain = defaults.table();
  Question unheld = search.question();
  unheld.axes.clear();
  unheld.held.clear();
  const std::vector<params::Axis> usual = searched_axes(unheld);
  std::vector<std::string> held;
  for (const params::Parameter& parameter : table.all()) {
    const std::string& key = parameter.key;
    const bool is_usual = std::ranges::count(usual, key, &params::Axis::key) > 0;
    const bool differs = search.question().held.contains(key) && key != "engine" &&
                         parameter.get() != plain.find(key).get();
    // A usual key that is not searched stands at its default, unless a varied preset sets it.
    const bool by_preset =
        !search.question().held.contains(key) &&
        std::ranges::count(search.axes(), params::kPresetKey, &params::Axis::key) > 0;
    if (std::ranges::count(search.axes(), key, &params::Axis::key) > 0 || by_preset ||
        !(is_usual || differs))
      continue;
    std::string value = params::to_toml(parameter.get());
    if (value.starts_with('"')) value = value.substr(1, value.size() - 2);
    if (value.starts_with('['))
      std::erase_if(value, [](char letter) { return letter == ' ' || letter == '\n'; });
    held.push_back(key + "=" +
                   (value.starts_with('[') && value.size() > kLongestValue ? "[...]" : value));
  }
  return fmt::format("{}", fmt::join(held, " "));
}

struct Miss {
  const Machine* machine;
  const Candidate* candidate;
  Verdict verdict;
};

/// `alike` others have the same limit.
Entry describe_miss(const Search& search, const Miss& miss, std::size_t alike) {
  const Machine& machine = *miss.machine;
  const std::string& beyond = machine.candidates.back().over_clock;
  const bool capped = miss.candidate->over_clock.empty() && !beyond.empty();
  return {name_of(search, machine, *miss.candidate) +
              (alike > 0 ? fmt::format(", and {} like it", alike) : ""),
          fmt::format("{:.4g} mm2: {}{}", machine.cost.area_mm2, miss.verdict.reason,
                      capped ? "; and " + beyond : "")};
}

/// Machines of one kind and width that have the same limit share an entry, that of the fastest.
std::vector<Entry> cheaper_misses(const Search& search) {
  std::vector<Miss> misses;
  for (const Machine& machine : search.machines()) {
    if (const Candidate* best = cheaper_miss(search, machine))
      misses.push_back({&machine, best, verdict_on(search, machine, *best)});
  }
  std::ranges::stable_sort(misses, {},
                           [](const Miss& each) { return each.machine->cost.area_mm2; });
  std::vector<std::vector<Miss>> groups;
  for (const Miss& miss : misses) {
    const auto alike = std::ranges::find_if(groups, [&](const std::vector<Miss>& group) {
      const Miss& first = group.front();
      return misses.size() > kMostMissesListed && first.machine->kind == miss.machine->kind &&
             first.machine->pipelines == miss.machine->pipelines &&
             first.verdict.limit == miss.verdict.limit;
    });
    (alike == groups.end() ? groups.emplace_back() : *alike).push_back(miss);
  }
  std::vector<Entry> entries;
  for (const std::vector<Miss>& group : groups) {
    const Miss& fastest =
        *std::ranges::max_element(group, {}, [](const Miss& each) { return each.verdict.rate; });
    entries.push_back(describe_miss(search, fastest, group.size() - 1));
  }
  return entries;
}

class Notes {
 public:
  Notes(const Search& search, const Choice& choice, const Statistics& stats)
      : search_(search),
        question_(search.question()),
        machine_(*choice.machine),
        candidate_(*choice.candidate),
        settings_(search.job_for(trial_of(choice).point).settings),
        stats_(stats) {
    if (!search.ranking().empty()) add_ranking();
    if (question_.renders()) add_renderer();
    add_costs();
  }

  std::vector<std::pair<std::string, std::string>> all;

 private:
  template <class... Values>
  void add(const char* name, fmt::format_string<Values...> words, Values&&... values) {
    all.emplace_back(name, fmt::format(words, std::forward<Values>(values)...));
  }

  void add_ranking() {
    const bool by_area = question_.objective == Objective::kArea;
    add("ties", "Each machine runs at the lowest of its clocks that passes. {}",
        by_area ? "Of machines with equal area, that with the lowest clock wins, and then the "
                  "first in results.csv."
        : question_.renders() ? "Its power is that of its slowest view, drawn flat out."
                              : "Its power is the mean over its run.");
    for (auto each = machine_.candidates.rbegin(); &*each != &candidate_; ++each) {
      const std::optional<Trial>& trial = each->trial;
      if (!trial || !trial->is_worst) continue;
      add("margin", "At {} MHz, its highest clock in this search, it gives {} and takes {:.4g} W.",
          each->mhz, speed(question_, trial->rate), trial->watts);
      break;
    }
  }

  void add_renderer() {
    const ViewSettings& view = settings_.scene.view;
    add("views", "This covers every view direction, {}.",
        view.perspective()
            ? fmt::format("in perspective with view.fov={} and view.zoom={}", view.fov, view.zoom)
            : "in parallel projection");
    const MachineType& type = machine_type(machine_.kind);
    if (std::ranges::any_of(search_.machines(), [&](const Machine& each) {
          return each.kind != machine_.kind && each.refusal.empty();
        })) {
      add("picture", "It is {}. The two renderers do not draw the same picture.", type.description);
    }
    if (stats_.has("setup.frames_per_second")) {
      const double rate = stats_.number("setup.frames_per_second");
      add("setup",
          "Loading the chip is not in the rate. With it, this view gives {}, which {} the target.",
          speed(question_, rate), rate >= question_.rate ? "still reaches" : "misses");
    } else {
      add("setup", "Loading the tables and reading the base plane out are not in the rate.");
    }
    if (stats_.has("frames.dropped") &&
        stats_.number("frames.dropped") + stats_.number("frames.torn") > 0) {
      add("series", "Of the series, {} frames were dropped and {} were torn.",
          stats_.number("frames.dropped"), stats_.number("frames.torn"));
    }
    if (type.power_of_two_pipelines &&
        (machine_.pipelines < 2 ||
         !std::has_single_bit(static_cast<unsigned>(machine_.pipelines)))) {
      add("verilog",
          "Cube-3's Verilog cannot be built with {} pipelines: it takes a power of two from 2.",
          machine_.pipelines);
    }
  }

  void add_costs() {
    add("costs", "Area, power and the highest clock are estimates before layout, for {}.",
        stats_.text("cost.library"));
    add("omits", "They leave out: {}.", stats_.text("cost.omits"));
    if (!settings_.memory.is_dram())
      add("memory",
          "The memory is ideal, and costs nothing here. Set memory.timing for a real part.");
    if (stats_.has("cost.extrapolated"))
      add("extrapolated", "Its cost is extrapolated: {}.", stats_.text("cost.extrapolated"));
  }

  const Search& search_;
  const Question& question_;
  const Machine& machine_;
  const Candidate& candidate_;
  Settings settings_;
  const Statistics& stats_;
};

/// --vary turns the usual search off, and a default such as pipelines=auto can be far too large.
void add_unsearched(const Search& search, Answer& answer) {
  Question usual = search.question();
  usual.axes.clear();
  const auto is_varied = [&](std::string_view key) {
    return std::ranges::count(search.axes(), key, &params::Axis::key) > 0;
  };
  std::vector<std::string> keys;
  for (const params::Axis& axis : searched_axes(usual)) {
    if (!is_varied(axis.key)) keys.push_back(axis.key);
  }
  if (keys.empty() || is_varied(params::kPresetKey)) return;
  answer.notes.emplace(answer.notes.begin(), "unsearched",
                       fmt::format("With --vary, only the keys that you name are searched. A "
                                   "cheaper machine may need another {}.",
                                   fmt::join(keys, ", ")));
}

void add_machines_without_result(const Search& search, Answer& answer) {
  std::vector<const Machine*> refused;
  for (const Machine& machine : search.machines()) {
    if (!machine.refusal.empty()) refused.push_back(&machine);
    if (machine.failure.empty()) continue;
    answer.failures.push_back(
        fmt::format("{} failed: {}", describe(machine.choices), machine.failure));
    const auto lowest = std::ranges::find_if(machine.candidates, [&](const Candidate& each) {
      return machine.may_reach(each, search.question().rate);
    });
    const bool unsettled = lowest != machine.candidates.end() && !lowest->is_judged();
    if (search.ranking().empty() || (unsettled && search.undercuts_winner(machine)))
      answer.is_in_doubt = true;
  }
  if (!refused.empty()) {
    answer.notes.emplace_back(
        "left_out",
        fmt::format(
            "The search leaves out {} of the machines, which cannot run. The first is {}: {}.",
            refused.size(), describe(refused.front()->choices), refused.front()->refusal));
  }
  if (!answer.failures.empty()) {
    answer.notes.emplace_back(
        "failed", fmt::format("{} of the machines failed to simulate, {}.", answer.failures.size(),
                              answer.is_in_doubt ? "and one of those may be the true answer"
                                                 : "but none of those could have won"));
  }
}

}  // namespace

const Choice* chosen(const Search& search) {
  if (!search.ranking().empty()) return &search.ranking().front();
  const std::optional<Choice>& nearest = search.nearest();
  return nearest ? &*nearest : nullptr;
}

Verdict verdict_on(const Search& search, const Machine& machine, const Candidate& candidate) {
  if (!candidate.over_clock.empty())
    return {"over-clock", "", 0, "clock.mhz", candidate.over_clock};
  const Question& question = search.question();
  const RateBound* bound = machine.tightest(candidate.mhz);
  const std::optional<Trial>& trial = candidate.trial;
  Verdict verdict{"misses", "", 0, "", ""};
  if (trial && (trial->is_worst || trial->rate <= machine.ceiling(candidate) ||
                trial->rate < question.rate)) {
    const std::string view = describe_view(trial->view.azimuth, trial->view.elevation);
    verdict.evidence = !question.renders() ? "run" : trial->is_worst ? "worst-view" : "one-view";
    verdict.rate = trial->rate;
    verdict.limit = trial->limited_by;
    verdict.reason = fmt::format("{}, simulated{}; {}", speed(question, trial->rate),
                                 !question.renders() ? ""
                                 : trial->is_worst   ? " in its worst view, at " + view
                                                     : " at " + view,
                                 limit_of(*trial));
  } else if (bound != nullptr) {
    verdict.evidence = "bound";
    verdict.rate = bound->at(candidate.mhz);
    verdict.limit = bound->parameter;
    verdict.reason =
        fmt::format("{} {}, by a bound: {}", question.renders() ? "at most" : "at least",
                    speed(question, verdict.rate), bound->cause);
  }
  if (!machine.may_reach(candidate, question.rate)) return verdict;
  verdict.reason.clear();
  if (candidate.is_judged()) {
    verdict.status = "passes";
  } else if (!machine.failure.empty()) {
    verdict.status = "failed";
    verdict.reason = machine.failure;
  } else {
    verdict.status = search.is_finished() ? "not-needed" : "open";
  }
  return verdict;
}

const Candidate* cheaper_miss(const Search& search, const Machine& machine) {
  const auto may_pass = [&](const Candidate& each) {
    return machine.may_reach(each, search.question().rate);
  };
  if (std::ranges::any_of(machine.candidates, may_pass) || !search.undercuts_winner(machine))
    return nullptr;
  // Of clocks that are all equally slow, the highest shows best that the clock is not the limit.
  const Candidate* best = &machine.candidates.front();
  for (const Candidate& each : machine.candidates) {
    if (each.over_clock.empty() && machine.ceiling(each) >= machine.ceiling(*best)) best = &each;
  }
  return best;
}

Answer answer_from(const Search& search, const std::filesystem::path& folder) {
  const Question& question = search.question();
  const char* cheapest = question.objective == Objective::kArea ? "smallest" : "coolest";
  const std::string task = fmt::format(
      "{} {} {} {}", question.renders() ? "draws" : "voxelizes",
      question.job.inputs.front() + (question.job.inputs.size() > 1 ? " and the rest" : ""),
      question.renders() ? "at" : "in", target_of(question));
  Answer answer;
  answer.question = fmt::format("What is the {} machine that {}?", cheapest, task);
  for (const params::Axis& axis : search.axes())
    answer.searched += (answer.searched.empty() ? "" : " ") + axis.key;
  answer.held = held_settings(search);

  const Choice* choice = chosen(search);
  if (choice != nullptr) {
    const Trial& trial = trial_of(*choice);
    answer.choice.machine = name_of(search, *choice->machine, *choice->candidate);
    answer.choice.figures = figures_of(search, *choice) + "; " + limit_of(trial);
    if (const std::optional<Statistics> stats = PointFolder(folder, trial.point).results())
      answer.notes = Notes(search, *choice, *stats).all;
  }
  if (!search.is_finished()) {
    answer.answer = "The search is not finished, so there is no answer yet.";
  } else if (!search.ranking().empty()) {
    answer.answer = fmt::format("The {} is {}, with {}.", cheapest, answer.choice.machine,
                                figures_of(search, search.ranking().front()));
    for (const Choice& each : std::span(search.ranking()).subspan(1)) {
      answer.runners_up.push_back(
          {name_of(search, *each.machine, *each.candidate), figures_of(search, each)});
    }
    answer.cheaper = cheaper_misses(search);
  } else if (choice != nullptr) {
    answer.answer = fmt::format("No machine reaches the target. The nearest is {}, with {}.",
                                answer.choice.machine, answer.choice.figures);
  } else {
    answer.answer = "No machine could be judged";
    for (const Machine& machine : search.machines()) {
      if (machine.candidates.empty() || machine.candidates.front().over_clock.empty()) continue;
      answer.answer += fmt::format(". With {}, for example, {}",
                                   name_of(search, machine, machine.candidates.front()),
                                   machine.candidates.front().over_clock);
      break;
    }
    answer.answer += ".";
  }
  add_unsearched(search, answer);
  add_machines_without_result(search, answer);
  return answer;
}

}  // namespace cubesim::study::explore
