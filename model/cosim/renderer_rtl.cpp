#include "cosim/renderer_rtl.hpp"

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "cosim/cube3_rtl.hpp"
#include "cosim/renderer_loader.hpp"
#include "cube4/fields.hpp"
#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/probes.hpp"
#include "memory/layout.hpp"
#include "wires/field_wires.hpp"

namespace cubesim::cosim {
namespace {

namespace model = cube4::renderer;

/// In the order of the pipeline.
std::vector<UnitShape> renderer_shapes() {
  using Fields = std::vector<sim::FieldShape>;
  constexpr int kBits = model::kIndexBits;
  const auto with_lanes = [](Fields fields, std::initializer_list<const char*> names) {
    for (const char* name : names)
      fields.push_back({name, model::kValueBits, sim::FieldShape::kOneALane});
    return fields;
  };
  const Fields request = {{"x", kBits, 1}, {"y", kBits, 1}, {"z", kBits, 1}, {"count", kBits, 1}};
  const Fields beam = {{"slice", kBits, 1}, {"row", kBits, 1}, {"column", kBits, 1}};
  const Fields colours = with_lanes(beam, {"red", "green", "blue", "alpha"});
  Fields samples = with_lanes(beam, {"sample", "gradient_u", "gradient_v", "gradient_k"});
  samples.push_back({"shown", 1, sim::FieldShape::kOneALane});
  const std::vector<sim::Stall> stalls = {sim::kOutputStall};
  return {{"sequencer", {}, request, stalls, sim::Role::kControl},
          {"fetch", {"in"}, with_lanes(request, {"voxel"}), stalls},
          {"slice_buffer", {"in"}, with_lanes(beam, {"voxel"}), stalls},
          {"interpolator", {"in"}, samples, stalls},
          {"shader", {"in"}, colours, stalls},
          {"cut_scanner", {"in"}, shape_of<cube4::Step>(), stalls},
          {"cut_distance", {"in", "planes"}, shape_of<cube4::Distances>(), stalls},
          {"cut_filter", {"in", "distances"}, colours, stalls},
          {"compositor", {"in"}, {}, {}}};
}

struct ChannelInside {
  int stall_bit;
  const char* from;
  const char* to;
  const char* input = "in";
};

constexpr std::array kRendererChannels = {
    ChannelInside{cubesim::renderer::kAfterFetch, "fetch", "slice_buffer"},
    ChannelInside{cubesim::renderer::kAfterSliceBuffer, "slice_buffer", "interpolator"},
    ChannelInside{cubesim::renderer::kAfterInterpolator, "interpolator", "shader"},
    ChannelInside{cubesim::renderer::kAfterShader, "shader", "cut_filter"},
    ChannelInside{cubesim::renderer::kAfterCutScanner, "cut_scanner", "cut_distance"},
    ChannelInside{cubesim::renderer::kAfterCutDistance, "cut_distance", "cut_filter", "distances"},
    ChannelInside{cubesim::renderer::kAfterCutFilter, "cut_filter", "compositor"}};

// Sections and mini-blocks are left to registers, and small volumes share one Side, so that few
// builds serve all runs.
const BuiltModule& renderer_module(const Choice& choice, const std::string& name,
                                   const model::MachineSettings& settings, int gradient_levels) {
  constexpr int kLeastSide = 256;
  const auto find = [&](const std::string& top, const Parameters& parameters) -> const auto& {
    return find_module(choice, "renderer", top, parameters);
  };
  if (name == "cut_scanner") return find("scanner", {});
  Parameters parameters = {{"Lanes", settings.sim.pipelines.value_or(1)}};
  if (name == "cut_distance") return find("distance_unit", parameters);
  if (name == "sequencer") return find("box_sequencer", parameters);
  if (name == model::kWholeRenderer) parameters["ChannelDepth"] = settings.sim.channel_depth;
  if (name == "shader" || name == model::kWholeRenderer)
    add_gradient_levels(gradient_levels, parameters);
  if (name != "interpolator" && name != "shader" && name != "cut_filter") {
    const glm::ivec3 size = settings.series.size;
    parameters["Side"] = renderer_side(std::max({size.x, size.y, size.z, kLeastSide}));
  }
  return find(name, parameters);
}

template <class Item>
void add_cut_input(RtlUnit& unit, const std::string& name) {
  unit.add_input<Item>(name, wires::field_writer<Item>(unit.inputs()));
}

template <class Item>
void add_cut_output(RtlUnit& unit) {
  unit.add_output<Item>(wires::field_reader<Item>(unit.outputs()));
}

void wire_renderer_unit(RtlUnit& unit, const std::string& name, const RendererJob& job, int grain) {
  if (name == "sequencer") {
    unit.add_output(wires::request_reader(unit.outputs(), job, grain));
  } else if (name == "fetch") {
    unit.add_input("in", wires::answer_writer(unit.inputs(), job));
    unit.add_output(wires::request_reader(unit.outputs(), job, 1));
    unit.left_to_model = "the voxels that go on to the slice buffers; only --check sees its own";
  } else if (name == "slice_buffer") {
    unit.add_input("in", wires::answer_writer(unit.inputs(), job));
    unit.add_output(wires::window_reader(unit.outputs(), job));
  } else if (name == "interpolator") {
    unit.add_input("in", wires::window_writer(unit.inputs(), job));
    unit.add_output(wires::samples_reader(unit.outputs(), job));
  } else if (name == "shader") {
    unit.add_input("in", wires::samples_writer(unit.inputs(), job));
    unit.add_output(wires::colours_reader(unit.outputs(), job));
  } else if (name == "cut_scanner") {
    add_cut_input<cube4::ScanBox>(unit, "in");
    add_cut_output<cube4::Step>(unit);
  } else if (name == "cut_distance") {
    add_cut_input<cube4::Step>(unit, "in");
    add_cut_input<cube4::PlaneSteps>(unit, "planes");
    add_cut_output<cube4::Distances>(unit);
  } else if (name == "cut_filter") {
    unit.add_input("in", wires::colours_writer(unit.inputs()));
    add_cut_input<cube4::Distances>(unit, "distances");
    unit.add_output(wires::colours_reader(unit.outputs(), job));
  } else {
    unit.add_input("in", wires::colours_writer(unit.inputs()));
  }
  const std::vector<UnitShape> shapes = renderer_shapes();
  unit.add_part(*std::ranges::find(shapes, name, &UnitShape::name), "", unit.clock());
}

void wire_whole_renderer(RtlUnit& unit, const RendererJob& job, int grain) {
  unit.add_output(wires::request_reader(unit.outputs(), job, grain));
  unit.add_input("in", wires::answer_writer(unit.inputs(), job));
  add_cut_input<cube4::ScanBox>(unit, "box");
  add_cut_input<cube4::PlaneSteps>(unit, "planes");
  const auto is_used = [&](const std::string& name) { return name != "fetch" || grain > 1; };
  for (const UnitShape& shape : renderer_shapes()) {
    const std::string block = shape.name == "fetch" ? "gen_fetch." : "";
    if (is_used(shape.name)) unit.add_part(shape, block + "u_" + shape.name + ".", unit.clock());
  }
  for (const auto& [stall_bit, from, to, input] : kRendererChannels) {
    if (!is_used(from)) continue;
    unit.follow_channel(from, to, input);
    unit.drive_stall(stall_bit, from);
  }
}

/// `path` leads to the compositor's ports.
void follow_job(RtlUnit& unit, const std::string& path, const RendererJob& job,
                model::Socket& socket) {
  const Verilog& verilog = unit.verilog();
  unit.count.emplace_back([done = verilog.wire("done_o"), valid = verilog.wire(path + "in_valid_i"),
                           beams = std::int64_t{0}, &unit, &job, &socket]() mutable {
    if (job.pass == nullptr) return;
    const std::int64_t all = std::int64_t{divide_up(job.section.read.size(), unit.lanes())} *
                             job.pass->rows() * job.pass->slices();
    beams += valid.get();
    socket.share_done = static_cast<double>(beams) / static_cast<double>(all);
    if (done.get() == 0 && beams < all) return;
    if (done.get() == 0 || beams < all) {
      throw RunError(
          "cycle {}: the compositor has taken {} of the job's {} partial beams, and its Verilog's "
          "done_o is {}",
          unit.now(), beams, all, done.get());
    }
    beams = 0;
    socket.done = true;
    socket.clock.simulation().finish();
  });
}

std::unique_ptr<sim::Unit> make_renderer_unit(const std::string& name, const BuiltModule& module,
                                              int grain, model::Socket& socket) {
  auto unit = std::make_unique<RtlUnit>(name.c_str(), socket.clock, module, 1);
  const auto loader = std::make_shared<RendererLoader>(*unit, grain > 1);
  if (name == model::kWholeRenderer) {
    wire_whole_renderer(*unit, loader->job(), grain);
    follow_job(*unit, "u_compositor.", loader->job(), socket);
  } else {
    wire_renderer_unit(*unit, name, loader->job(), grain);
    if (name == "compositor") follow_job(*unit, "", loader->job(), socket);
  }
  socket.job_starts.emplace_back([loader](const model::Pass& pass, const model::Strip& section) {
    loader->start_job(pass, section);
  });
  socket.frame_ends.emplace_back([loader](Rows& rays) { loader->end_frame(rays); });
  return unit;
}

}  // namespace

model::Substitution renderer_substitution(const Choice& choice,
                                          const model::MachineSettings& settings,
                                          int gradient_levels) {
  const int grain = memory::layout_named(settings.memory.layout).grain;
  std::vector<UnitShape> shapes = renderer_shapes();
  const std::vector<std::string> chosen = chosen_modules(choice, model::kWholeRenderer, shapes);
  shapes.erase(
      shapes.begin());  // The sequencer has no latency, and its channel is outside the top.
  std::map<std::string, const BuiltModule*> modules;
  for (const std::string& name : chosen) {
    if (name == "fetch" && grain == 1) {
      throw InputError("--rtl: with memory.layout={} there is no fetch unit",
                       settings.memory.layout);
    }
    if (name != "sequencer") refuse_own_timing(name, shapes, settings.sim);
    modules[name] = &renderer_module(choice, name, settings, gradient_levels);
  }
  // A plain --engine rtl has exactly the model's statistics.
  const auto make = [modules, grain, tell = choice.check](const std::string& name,
                                                          model::Socket& socket) {
    auto unit = modules.contains(name) ? make_renderer_unit(name, *modules.at(name), grain, socket)
                                       : nullptr;
    if (unit && tell && name == model::kWholeRenderer)
      unit->left_to_model = "the voxel memory, its controller, and the cuts' set-up";
    return unit;
  };
  return {{make, choice.check}, choice.whole};
}

}  // namespace cubesim::cosim
