#include "cube3/machine.hpp"

#include "cube3/setup.hpp"

namespace cubesim::cube3 {

static_assert(kSynchronizerStages == sim::kSynchronizerStages &&
              kCrossingDepth == sim::kCrossingDepth);

template <class Model, class... Arguments>
sim::Unit& Machine::add(const char* name, Model*& model, sim::Clock& clock,
                        Arguments&&... arguments) {
  if (auto substitute = sim::substitute(substitution_, name, socket_))
    return parts_.add(std::move(substitute));
  Model& unit =
      parts_.add(std::make_unique<Model>(name, clock, std::forward<Arguments>(arguments)...));
  model = &unit;
  socket_.starts.emplace_back([&unit](const Pass& pass) { unit.start(pass); });
  if constexpr (requires { unit.counts(); }) {
    (std::is_same_v<Model, Cfb> ? socket_.frame_buffer_counts : socket_.buffer_counts) = [&unit] {
      return unit.counts();
    };
  }
  return unit;
}

void Machine::add_controller(const MachineSettings& settings) {
  if (!settings.has_controller()) return;
  controller_ = &parts_.add(std::make_unique<memory::Controller>("controller", socket_.clock,
                                                                 settings.memory, sizeof(Voxel)));
  controller_->lay_out(settings.series.size);
  controller_->add_port<BeamRequest>("render", [this](const BeamRequest& request) {
    const memory::Row row{frame_->address(request.columns.begin, request.row, request.slice),
                          frame_->axes.x, request.columns.size()};
    return memory::read_through(second_port_, row, request.ends_plane);
  });
  if (!settings.series.streamed) return;
  second_port_ = &memory::SecondPort::add(parts_, *controller_, settings.memory.acquisition,
                                          settings.series.size, settings.series.frames);
}

void Machine::connect_requests(sim::Unit& from, const char* output, sim::Unit& to) {
  if (controller_ == nullptr) {
    parts_.connect<BeamRequest>("sequencer.out", from, to);
    return;
  }
  parts_.connect<BeamRequest>("sequencer.out", from, *controller_, "render", sim::Link::kSameClock,
                              output);
  parts_.connect<BeamRequest>("controller.render_done", *controller_, to);
}

sim::Unit& Machine::add_units(const MachineSettings& settings) {
  const int lanes = settings.sim.pipelines.value_or(1);
  sim::Clock& clock = socket_.clock;
  sim::Unit& sequencer = add("sequencer", units_.sequencer, clock, lanes);
  add_controller(settings);
  sim::Unit& cfb = add("cfb", units_.cfb, clock, lanes, settings.memory);
  sim::Unit& bus =
      add("fast_bus", units_.bus, socket_.bus_clock, lanes, settings.cube3.bus_cycles_per_beam);
  sim::Unit& buffers =
      add("skewed_buffer", units_.buffers, clock, settings.cube3.buffer_mapping,
          memory::MappingShape{lanes, settings.memory.block}, settings.cube3.buffers);
  sim::Unit& trilin = add("trilin", units_.trilin, clock, lanes);
  sim::Unit& shader = add("abc_shader", units_.shader, clock, lanes);
  sim::Unit& cone = add("cone", units_.cone, clock);
  connect_requests(sequencer, "out", cfb);
  parts_.connect<Beam>("cfb.out", cfb, bus, "in", sim::Link::kCrossing);
  parts_.connect<AlignedBeam>("fast_bus.out", bus, buffers, "in", sim::Link::kCrossing);
  parts_.connect<Neighbourhood>("skewed_buffer.out", buffers, trilin);
  parts_.connect<Samples>("trilin.out", trilin, shader);
  parts_.connect<Leaves>("abc_shader.out", shader, cone);
  return cone;
}

Machine::Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
                 const MachineSettings& settings, const Substitution& substitution)
    : sc_module(name),
      substitution_(substitution),
      socket_{
          simulation.clock(),
          simulation.add_clock("bus_clk", settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz)),
          {},
          {},
          {},
          [depth = settings.sim.depth_of("trilin")](const Pass& pass, const Program& program) {
            return simulate_setup(program.writes(), streamed_rays(pass), depth);
          }},
      driver_(settings) {
  auto whole = sim::substitute(substitution, kWholeMachine, socket_);
  const bool in_one = whole != nullptr;
  sim::Unit& last = in_one ? parts_.add(std::move(whole)) : add_units(settings);
  if (in_one && settings.has_controller()) {
    add_controller(settings);
    connect_requests(last, "request", last);
  }
  host_ = &parts_.add(std::make_unique<HostLink>("host", socket_.clock));
  parts_.connect<Pixel>("cone.out", last, *host_);
  add_fast_forward(settings);
}

void Machine::add_fast_forward(const MachineSettings& settings) {
  const sim::Settings& sim = settings.sim;
  if (!settings.series.is_outline || !sim.runs_ahead || !sim.trace.file.empty() ||
      sim.stall_probability > 0 || settings.cube3.buffer_mapping != "skewed")
    return;
  units_.host = host_;
  fast_forward_.emplace(units_, controller_ == nullptr && &socket_.bus_clock == &socket_.clock);
}

void Machine::start(const Pass& pass, BasePlane& plane) {
  frame_ = &pass.view.frame;
  for (const auto& start_unit : socket_.starts) start_unit(pass);
  setup_cycles_ += socket_.load(pass, driver_.program(pass));
  host_->start(pass, plane);
  if (fast_forward_) fast_forward_->start(pass);
}

void Machine::conclude(Statistics& stats) {
  const memory::AccessCounts frame_buffer = socket_.frame_buffer_counts();
  if (controller_ != nullptr) {
    controller_->conclude(stats);
  } else {
    frame_buffer.report_in_full(sizeof(Voxel), std::nullopt, stats);
  }
  socket_.buffer_counts().report("buffers", "the 2-D skewed buffers", stats);
  stats.add("bus.transfers", frame_buffer.requests, "", "Partial beams that the Fast Bus carried.");
  if (!fast_forward_) return;
  stats.add("host.skipped_cycles", fast_forward_->skipped_cycles(), "cycles",
            "Repeats that the timing engine skipped, added up over the two halves of Cube-3.");
}

}  // namespace cubesim::cube3
