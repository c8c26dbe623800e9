#include "study/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "sim/channel.hpp"
#include "study/parts.hpp"

namespace cubesim::study {
namespace {

/// A loss is named as a limit of its own from this share of its resource's time. Below that, it is
/// counted with the work that it comes on top of.
constexpr double kWorthNaming = 0.25;

struct Load {
  std::string parameter;
  std::string what;  ///< The resource, in words.
  double cycles;
  double losses = 0;  ///< The part of `cycles` that is too small to be named.
};

class Loads {
 public:
  Loads(const Settings& settings, glm::ivec3 size, const Statistics& stats)
      : settings_(settings), size_(size), stats_(stats) {
    // Of equal loads the first is named: a slow bus before the conflicts that it hides, and the
    // pipelines before a bus that keeps pace with them.
    const bool cube3 = stats.has("bus.transfers");
    const double bus = count("units.fast_bus.busy");
    if (settings.cube3.bus_cycles_per_beam > 1) add({"bus.cycles_per_beam", "the Fast Bus", bus});
    if (cube3) add_buffers();
    if (stats.has("units.compositor.busy")) add_sections(count("units.compositor.busy"));
    if (stats.has("units.write_back.busy")) add_voxelizer();
    add_memory();
    if (settings.cube3.bus_cycles_per_beam == 1) add({"bus.mhz", "the Fast Bus", bus});
    if (stats.has("units.second_port.busy")) add_acquisition();
    add_channels();
    add_latencies();
    if (cube3 && settings.cube3.buffers == 2) add_two_buffers();
    std::ranges::stable_sort(all_, std::greater(), &Load::cycles);
  }

  /// One for each parameter, the greatest first.
  [[nodiscard]] const std::vector<Load>& all() const { return all_; }

 private:
  [[nodiscard]] double count(const std::string& name) const {
    return stats_.has(name) ? stats_.number(name) : 0;
  }
  [[nodiscard]] double stalls(const std::string& unit, const std::string& kind) const {
    return count("units." + unit + ".stalls." + kind);
  }
  [[nodiscard]] double bus_period() const {
    return settings_.sim.clock_mhz / settings_.cube3.bus_mhz.value_or(settings_.sim.clock_mhz);
  }

  void add(const Load& load) {
    if (load.cycles <= 0) return;
    const auto same = std::ranges::find(all_, load.parameter, &Load::parameter);
    if (same == all_.end()) {
      all_.push_back(load);
    } else if (load.cycles > same->cycles) {
      *same = load;
    }
  }

  /// `whole` is `base` and a loss on top of it. Returns the one that stands for both.
  Load add_on_top(const Load& base, const Load& whole) {
    add(base);
    const bool named = whole.cycles - base.cycles >= kWorthNaming * whole.cycles;
    Load top = named ? whole
                     : Load{base.parameter, base.what, std::max(base.cycles, whole.cycles),
                            base.losses + std::max(whole.cycles - base.cycles, 0.0)};
    add(top);
    return top;
  }

  static Load pipeline_work(double cycles, bool wider_helps) {
    if (wider_helps) return {"pipelines", "the pipelines' work", cycles};
    return {"clock.mhz", "the work of pipelines that are already as wide as it is", cycles};
  }

  /// The voxelizer's beams are the rows of boxes. Once most lanes are outside those, more only add
  /// to the waste.
  [[nodiscard]] Load box_work(double cycles) const {
    return pipeline_work(cycles, settings_.sim.pipelines < size_.x &&
                                     count("voxels.wasted_lanes") < 3 * count("voxels.scanned"));
  }

  /// A cycle for each partial beam.
  [[nodiscard]] Load beam_work(double cycles) const {
    const int lanes = settings_.sim.pipelines.value_or(1);
    if (!stats_.has("base_plane_axes")) return box_work(cycles);
    const std::string& axes = stats_.text("base_plane_axes");
    const bool along_x = axes.find_first_of("yz") != std::string::npos;
    const bool along_y = axes.find('x') != std::string::npos;
    return pipeline_work(cycles, (along_x && lanes < size_.x) || (along_y && lanes < size_.y));
  }

  /// Adds work that includes the borders of Cube-4's sections. Returns what stands for it.
  Load add_sections(double cycles) {
    return add_on_top(beam_work(cycles - count("sections.extra_beams")),
                      {"sections.width", "the pipelines' work with the sections' borders", cycles});
  }

  void add_buffers() {
    const double reading = count("units.skewed_buffer.busy");
    const bool in_parts = count("units.cone.busy") > count("rays");
    add_on_top(pipeline_work(reading, in_parts),
               {"buffers.mapping", "the 2-D buffers with their conflicts",
                reading + stalls("skewed_buffer", "conflict")});
  }

  /// A third buffer would let filling overlap with reading, as far as the other loads allow.
  void add_two_buffers() {
    const double both = count("units.skewed_buffer.busy") + stalls("skewed_buffer", "conflict") +
                        stalls("skewed_buffer", "fill");
    if (both - std::ranges::max(all_, {}, &Load::cycles).cycles >= kWorthNaming * both)
      add({"buffers.count", "filling and reading two buffers in turn", both});
  }

  void add_voxelizer() {
    const double beams = count("units.write_back.busy") + stalls("write_back", "port");
    const double queue = stalls("write_back", "queue");
    const double hazards = stalls("write_back", "hazard");
    const double lost = queue + hazards + stalls("write_back", "output");
    const double conflicts = stalls("memory", "conflict");
    const bool slow_answers =
        settings_.sim.own_latency("write_back") > settings_.voxelizer.memory_latency;
    Load whole{"", "", beams + lost};
    if (count("memory.ports.voxelize.waiting") - conflicts >= std::max(lost / 2, conflicts) &&
        settings_.memory.is_dram()) {
      whole = {"memory.timing", "write-back with its waits for the DRAM", whole.cycles};
    } else if (conflicts >= lost / 2) {
      whole = {"memory.mapping", "write-back with the memory's conflicts", whole.cycles};
    } else if (queue >= std::max(hazards, lost / 3)) {
      whole = {"voxelizer.queue_depth", "write-back with its waits for room in its queue",
               whole.cycles};
    } else if (hazards >= lost / 3) {
      whole = {slow_answers ? "latency.write_back" : "voxelizer.memory_latency",
               "write-back with its waits for earlier triangles", whole.cycles};
    } else {
      whole.cycles =
          beams;  // It is held up by a channel or by the controller, which have their own.
    }
    add_on_top(box_work(beams), whole);
    if (settings_.voxelizer.setup_cycles > 1)
      add({"voxelizer.setup_cycles", "the host's set-up of triangles", count("units.setup.busy")});
  }

  void add_memory() {
    const char* unit = stats_.has("units.controller.busy") ? "controller"
                       : stats_.has("units.cfb.busy")      ? "cfb"
                                                           : "memory";
    const double requests = count(fmt::format("units.{}.busy", unit));
    const double conflicts = stalls(unit, "conflict");
    // Pipelines beyond half a beam have no mini-block to read, and each beam takes two requests.
    const double halves = stats_.has("units.fetch.busy") ? count("memory.ports.render.requests") -
                                                               count("units.compositor.busy")
                                                         : 0;
    // On DRAM, a layout without mini-blocks would lose more than that in a view along x.
    const char* relief = settings_.memory.is_dram() ? "clock.mhz" : "memory.layout";
    const Load beams =
        add_on_top(add_sections(requests - halves),
                   {relief, "reading mini-blocks with more modules than a beam has", requests});
    const Load modules = add_on_top(
        beams, {"memory.mapping", "the voxel memory with its conflicts", requests + conflicts});
    if (!stats_.has("units.controller.busy")) return;

    // A full queue may be due to a slow unit after it, and a late answer to a slow one before.
    double busiest_port = 0;
    double answering = 0;
    for (const Statistic& each : stats_.all()) {
      if (!each.name.starts_with("memory.ports.") || !each.name.ends_with(".requests")) continue;
      const std::string port = each.name.substr(0, each.name.rfind('.'));
      busiest_port = std::max(busiest_port, count(each.name));
      answering = std::max(answering, count(each.name) + count(port + ".waiting"));
    }
    const int depth = settings_.memory.queue_depth;
    const double held = std::min(answering + (depth == 1 ? busiest_port : 0),
                                 modules.cycles + stalls("controller", "queue"));
    const double dram = count("memory.dram_load") * count("cycles");
    const Load queue{"memory.queue_depth", "requests that wait for room in the queue", held};
    if (!settings_.memory.is_dram()) {
      if (depth == 1) add_on_top(modules, queue);
      return;
    }
    // Each request has its place in the queue for the DRAM's whole latency.
    const memory::DramPart part = settings_.memory.dram.part(settings_.memory.timing);
    const double latency =
        (part.cl + part.burst_clocks()) * part.clock_ps * 1e-6 * settings_.sim.clock_mhz;
    const double queued = settings_.memory.queues_bursts()
                              ? std::min(busiest_port, count("memory.bursts"))
                              : busiest_port;
    const bool shallow = queued * (latency + 1) / depth >= held / 2 && dram < held / 2;
    add({"memory.timing", "the DRAM", dram});
    // A DRAM that is nearly always in use limits nothing as long as it keeps up.
    if (dram < 0.9 * held || held < 1.01 * modules.cycles) {
      add_on_top(modules, shallow ? queue : Load{"memory.timing", "the DRAM", held});
    } else {
      add({"memory.timing", "the DRAM", held});
    }
  }

  void add_acquisition() {
    const memory::AcquisitionSettings& device = settings_.memory.acquisition;
    const double carrying = count("units.second_port.busy");
    if (device.cycles_per_beam > 1)
      add({"acquisition.cycles_per_beam", "the second port", carrying});
    const double steps = count("frames.offered");
    // A machine that drops steps is behind the device.
    if (device.rate && steps > 1 && count("frames.dropped") == 0) {
      add({"acquisition.rate", "the arrival of time steps",
           (steps - 1) / *device.rate * settings_.sim.clock_mhz * 1e6});
    }
    const double cycles = count("cycles");
    const double writing = carrying + stalls("second_port", "output");
    if (!device.rate && steps > 1 && device.buffering == memory::Buffering::kSingle &&
        std::min(writing, cycles - writing) >= kWorthNaming * cycles) {
      add({"acquisition.buffering", "writing and drawing one buffer in turn", cycles});
    }
  }

  void add_channels() {
    const double open = 1 - settings_.sim.stall_probability;
    for (const std::string name : kChannels) {
      const double entries = count("channels." + name + ".transfers");
      if (entries == 0) continue;
      const bool crosses = name == "cfb" || name == "fast_bus";
      const double bus = crosses ? bus_period() : 0;
      const double flowing = entries * std::max(1.0, bus * settings_.cube3.bus_cycles_per_beam);
      // A slot is used again once its entry has been seen and taken, and that has been seen.
      double round_trip = 2;
      if (crosses) round_trip = (sim::kSynchronizerStages + (bus == 1 ? 1 : 0)) * (1 + bus);
      if (name == "cfb") round_trip += bus * (settings_.cube3.bus_cycles_per_beam - 1);
      const double turning = entries * round_trip / count("channels." + name + ".depth");
      if (turning - flowing >= kWorthNaming * turning) {
        const bool own = crosses || settings_.sim.own_depth(name);
        add({own ? "channel." + name + ".depth" : "channel.depth",
             "a channel that is too shallow to take an entry in every cycle", turning});
      }
      const double refused = entries * (name == "fast_bus" ? bus : 1) / open;
      if (open <= 1 - kWorthNaming)
        add({"stall.probability", "a channel with its random stalls", refused});
    }
  }

  /// A pipeline fills once for each pass. The default latencies are too short to matter.
  void add_latencies() {
    for (const std::string unit : kPipelinedUnits) {
      if (count("units." + unit + ".busy") == 0) continue;
      add({"latency." + unit, "filling that unit's pipeline",
           std::max(count("base_planes"), 1.0) * settings_.sim.own_latency(unit).value_or(0) *
               (unit == "fast_bus" ? bus_period() : 1)});
    }
  }

  const Settings& settings_;
  glm::ivec3 size_;
  const Statistics& stats_;
  std::vector<Load> all_;
};

std::string in_words(const Load& load, double cycles) {
  constexpr double kWorthMentioning = 0.05;
  if (const double lost = load.losses / cycles; lost >= kWorthMentioning) {
    return fmt::format("{}, for {:.0f}% of the time, and smaller losses for {:.0f}% more",
                       load.what, 100 * (std::min(load.cycles / cycles, 1.0) - lost), 100 * lost);
  }
  return fmt::format("{}, for {:.0f}% of the time", load.what,
                     100 * std::min(load.cycles / cycles, 1.0));
}

/// Conflicts that cost next to nothing today can cost much on another machine.
std::string note_on_conflicts(const Settings& settings, const Load& limit,
                              const Statistics& stats) {
  constexpr double kMostlyBusy = 0.9;
  const bool cube3 = stats.has("bus.transfers");
  const double cycles = stats.number("cycles");
  const double conflicts =
      stats.number("memory.conflicts") + (cube3 ? stats.number("buffers.conflicts") : 0);
  // The others' loads would change with the mapping.
  const bool apart = limit.parameter.starts_with("bus.") || limit.parameter == "acquisition.rate" ||
                     limit.parameter == "voxelizer.setup_cycles" ||
                     (cube3 && limit.cycles == stats.number("units.skewed_buffer.busy"));
  if (conflicts > 0 && apart && limit.cycles >= kMostlyBusy * cycles) {
    return fmt::format(
        "The conflicts are hidden behind {}: without them the run would be at most {:.1f}% faster.",
        limit.what, std::ceil(1000 * std::max(cycles / limit.cycles - 1, 0.0)) / 10);
  }
  const bool skewed =
      settings.memory.mapping == "skewed" && (!cube3 || settings.cube3.buffer_mapping == "skewed");
  if (limit.parameter != "pipelines" || skewed) return "";
  return "A mapping is not skewed, so more pipelines may lose to conflicts all that they gain.";
}

}  // namespace

void report_limits(const Settings& settings, glm::ivec3 size, Statistics& stats) {
  const std::vector<Load> loads = Loads(settings, size, stats).all();
  const double cycles = stats.number("cycles");
  stats.add("limited_by", loads.at(0).parameter, "",
            "The parameter whose change would most directly relieve the run.");
  stats.add("limit.cause", in_words(loads[0], cycles), "", "What that parameter holds up.");
  if (loads.size() > 1) {
    stats.add("limit.next", loads[1].parameter, "", "The parameter that would limit it next.");
    stats.add("limit.next_cause", in_words(loads[1], cycles), "", "What that one holds up.");
    stats.add("limit.headroom", std::max(cycles / loads[1].cycles, 1.0), "",
              "How many times as fast the run could be before that is in use all the time.");
  }
  if (const std::string note = note_on_conflicts(settings, loads[0], stats); !note.empty())
    stats.add("limit.note", note, "",
              "Says so if the limit hides conflicts, or if relief may bring some.");
}

}  // namespace cubesim::study
