#include "study/unused.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "memory/layout.hpp"
#include "study/architectures.hpp"
#include "study/key_list.hpp"
#include "study/machines.hpp"
#include "study/parts.hpp"

namespace cubesim::study {
namespace {

struct Rule {
  bool applies;
  std::string keys;  ///< With spaces between. One that ends in a dot stands for a whole group.
  std::string reason;
};
using Rules = std::vector<Rule>;

constexpr const char* kCube3Timing = "bus. buffers.";
constexpr const char* kCube3Picture = "render.gradient render.interpolation render.offset";
constexpr const char* kCardKeys = "gl. sweep_planes. clip. device.";

Rules by_machine(const Job& job) {
  const Settings& settings = job.settings;
  const std::string& arch = settings.arch;
  const std::string on_arch = "on " + arch;
  const std::string timing =
      "clock.mhz channel. latency. stall. dram. acquisition. memory.timing "
      "memory.queue_depth memory.queue_unit memory.turn memory.layout sections. "
      "voxelizer.setup_cycles "
      "voxelizer.queue_depth voxelizer.memory_latency voxelizer.pipelines chip. cost. ";
  const std::string banks = "pipelines memory.mapping memory.block ";
  if (job.kind == Job::Kind::kVoxelize) {
    return {{true,
             fmt::format("arch {} {} raycast. sections. series. turntable. acquisition. mesh. cut. "
                         "voxelizer.pipelines chip. cost.activity cost.visible",
                         kCube3Timing, kCardKeys),
             "on voxelize"},
            {settings.engine == "functional", timing + banks, "with --engine functional"},
            {!job.into, "raw. volume. time. voxelizer.placement", "without --into"},
            {job.into.has_value(), "voxelizer.size voxelizer.pitch",
             "with --into, which has the scan's grid"},
            {settings.voxelizer.pitch.has_value(), "voxelizer.size", "with voxelizer.pitch"}};
  }
  const bool card = runs_on_a_card(arch);
  std::string of_other_machines;
  for (const MachineType* other : machine_types()) {
    if (other->renders() && other->name != arch)
      of_other_machines += fmt::format("{} ", other->own_parameters);
  }
  return {
      {true, of_other_machines, on_arch},
      {arch != "raycast", "raycast.", on_arch},
      {!card, kCardKeys, on_arch},
      {card || arch == "raycast", timing, on_arch + ", which has no cycles"},
      {arch == "raycast", banks, on_arch + ", which has no cycles"},
      {card && !settings.gl.count_conflicts, banks, "without gl.count_conflicts"},
      {!card && settings.engine == "functional", timing + banks + kCube3Timing,
       "with --engine functional"},
      {!job.mesh, "mesh. motion. voxelizer.", "without --mesh"},
      {true, "voxelizer.size voxelizer.pitch voxelizer.levels voxelizer.measure_error motion.steps",
       "on render"},
      {card && arch != "sweep-planes", "sweep_planes.", on_arch},
      {arch == "slices-2d" || arch == "marching-cubes", "gl.sampling_rate gl.proxy", on_arch},
      {card && !can_light(arch), "light.", on_arch + ", which cannot light"},
      {settings.engine == "timing",
       fmt::format(
           "transfer.function {} iso. threshold. xray. light. volume.range cut.width trace.lanes "
           "trace.first_lane {} {}",
           arch == "cube3" ? "" : "transfer.gradient",  // Its table takes time to load.
           settings.cost.wanted() ? "render.offset" : kCube3Picture,
           settings.scene.view.perspective() ? "" : "view.roll view.zoom image.size"),
       "with --engine timing, which draws no picture"}};
}

/// Parameters that only count when another is set, or when the machine has a part.
Rules by_other_settings(const Job& job, const Statistics& stats) {
  const Settings& settings = job.settings;
  const SceneSettings& scene = settings.scene;
  const gl::ClipSettings& clip = settings.gl.clip;
  const cube4::MotionSettings& motion = settings.voxelizer.motion;
  const auto ports = std::ranges::count_if(stats.all(), [](const Statistic& each) {
    return each.name.starts_with("memory.ports.") && each.name.ends_with(".requests");
  });
  const bool renders = job.kind == Job::Kind::kRender;
  const std::string volume = renders ? job.inputs.front() : job.into.value_or("");
  const bool turned =
      stats.has("views.count") && (stats.number("views.worst.azimuth") != scene.view.azimuth ||
                                   stats.number("views.worst.elevation") != scene.view.elevation);
  const bool traced = !settings.sim.trace.file.empty();
  const bool blocked = settings.memory.mapping == "blocked" ||
                       (stats.has("bus.transfers") && settings.cube3.buffer_mapping == "blocked");
  Rules rules = {
      {!settings.memory.is_dram(), "dram.", "while memory.timing is ideal; set it to custom"},
      {!settings.memory.is_dram(), "memory.queue_unit trace.module",
       "while memory.timing is ideal"},
      {!settings.memory.is_dram() && !stats.has("sections.count"), "memory.layout",
       "on ideal memory, unless Cube-4's renderer reads it"},
      {!settings.memory.policy.reorders(), "dram.window", "with the in-order scheduler"},
      {memory::layout_named(settings.memory.layout).chooses_banks, "dram.address_map",
       "with this memory.layout, which chooses the banks itself"},
      {stats.has("memory.writes") && stats.number("memory.writes") == 0, "dram.write_batch",
       "while nothing writes"},
      {ports == 0, "memory.queue_depth", "on ideal memory with one user, which has no controller"},
      {ports < 2, "memory.turn", "while only one port uses the memory"},
      {settings.cost.coefficients == "none", "chip. cost.activity cost.visible",
       "while cost.coefficients is none"},
      {!blocked, "memory.block", "unless a mapping is blocked"},
      {!stats.has("units.second_port.busy"), "acquisition.", "while no time steps stream in"},
      {settings.sim.stall_probability == 0, "stall.seed", "while stall.probability is 0"},
      {!traced, "trace.first_lane trace.lanes trace.module", "without --trace"},
      {!traced && settings.memory.trace.file.empty(), "trace.max_megabytes", "without --trace"},
      {settings.memory.trace.file.empty(), "address_trace.", "without --address-trace"},
      {turned, "view.azimuth view.elevation", "with --worst-view, which chooses the view"},
      {!io::takes_raw_settings(volume, settings.input.raw), "raw.", "on an input that is not raw"},
      {scene.projection != Projection::kXray, "xray.", "unless render.projection is xray"},
      // The gradient's lanes switch all the same, which shows in the energy.
      {!is_shaded(scene.projection),
       stats.has("power.watts") ? "light. transfer." : "light. render.gradient transfer.",
       "on a projection that is not shaded"},
      {!scene.light.enabled,
       "light.azimuth light.elevation light.ambient light.diffuse light.specular light.shininess "
       "light.others",
       "while light.enabled is false"},
      {scene.section.slice_axis == SliceAxis::kNone, "slice.", "while slice.axis is none"},
      {!scene.cuts.any(),
       "cut.width mesh.cut latency.cut_scanner latency.cut_distance "
       "channel.cut_setup. channel.cut_setup_planes. channel.cut_scanner. channel.cut_distance.",
       "without a cut plane"},
      {motion.degrees == 0, "motion.axis motion.pivot", "while motion.degrees is 0"},
      {!motion.moves(), "motion.steps", "while the mesh does not move"},
      {clip.shape == gl::ClipShape::kNone && !job.clip, "clip.keep clip.centre clip.size",
       "without clip.shape or --clip"},
      {!job.clip, "clip.placement", "without --clip"},
      {clip.filter != gl::FaceFilter::kKernel, "clip.kernel", "unless clip.filter is kernel"},
      {settings.gl.iso_values.empty(), "sweep_planes.iso_opacity", "with a single iso-surface"}};
  for (const std::string unit : kPipelinedUnits) {
    rules.push_back({!stats.has("units." + unit + ".busy"), "latency." + unit,
                     "on this machine, which has no such unit"});
  }
  for (const std::string channel : kChannels) {
    rules.push_back({!stats.has("channels." + channel + ".depth"), "channel." + channel + ".",
                     "on this machine, which has no such channel"});
  }
  return rules;
}

bool covers(const Rule& rule, const std::string& key) {
  return rule.applies && lists_key(rule.keys, key);
}

/// Of those that differ from the defaults.
Unused covered_parameters(const Rules& rules, Settings given, Settings defaults) {
  const params::Table table = given.table();
  const params::Table plain = defaults.table();
  Unused unused;
  for (const params::Parameter& parameter : table.all()) {
    if (parameter.get() == plain.find(parameter.key).get()) continue;
    const auto rule =
        std::ranges::find_if(rules, [&](const Rule& each) { return covers(each, parameter.key); });
    if (rule != rules.end()) unused[parameter.key] = rule->reason;
  }
  return unused;
}

}  // namespace

Unused unused_parameters(const Job& asked, const Statistics& stats) {
  Rules rules = by_machine(asked);
  std::ranges::move(by_other_settings(asked, stats), std::back_inserter(rules));
  Settings defaults;
  if (asked.kind == Job::Kind::kVoxelize && asked.settings.arch == "cube4") defaults.arch = "cube4";
  Unused unused = covered_parameters(rules, asked.settings, defaults);
  // This applies to every mesh, and not only to one that is mixed in.
  if (asked.kind == Job::Kind::kVoxelize || asked.clip) unused.erase("mesh.space");
  return unused;
}

Unused unused_in_replay(const Settings& asked) {
  Settings defaults;
  const params::Table table = defaults.table();
  std::string others;
  for (const params::Parameter& parameter : table.all()) {
    const std::string& key = parameter.key;
    if (key.starts_with("dram.") || key == "memory.timing" ||
        key == "address_trace.burst_addresses")
      continue;
    others += key + " ";
  }
  return covered_parameters({{true, others, "on replay"}}, asked, defaults);
}

Unused unused_in_synthesis(const Settings& asked, bool of_voxelizer) {
  return covered_parameters(
      {{true, "cost.", "on synth"}, {of_voxelizer, "chip.", "on the voxelizer"}}, asked, {});
}

void warn_of(const Unused& unused, const RunContext& context) {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const auto& [key, reason] : unused) {
    // A part has thirty figures, which stand or fall together.
    const bool whole_part = key.starts_with("dram.") && key != "dram.window" &&
                            key != "dram.address_map" && key != "dram.write_batch";
    const std::string name = whole_part ? "dram.*" : key;
    std::vector<std::string>& keys = by_reason[reason];
    if (std::ranges::find(keys, name) == keys.end()) keys.push_back(name);
  }
  for (const auto& [reason, keys] : by_reason) {
    context.warn(fmt::format("{}: {} no effect {}", fmt::join(keys, ", "),
                             keys.size() == 1 && keys[0] != "dram.*" ? "this has" : "these have",
                             reason));
  }
}

}  // namespace cubesim::study
