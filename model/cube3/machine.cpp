#include "cube3/machine.hpp"

#include "cube3/abc_shader.hpp"
#include "cube3/cfb.hpp"
#include "cube3/cone.hpp"
#include "cube3/fast_bus.hpp"
#include "cube3/sequencer.hpp"
#include "cube3/skewed_buffer.hpp"
#include "cube3/trilin.hpp"

namespace cubesim::cube3 {

static_assert(kSynchronizerStages == sim::kSynchronizerStages &&
              kCrossingDepth == sim::kCrossingDepth);

template <class Model, class... Arguments>
sim::Unit& Machine::add(const char* name, sim::Clock& clock, Arguments&&... arguments) {
  if (auto substitute = substitution_.make(name, socket_)) return parts_.add(std::move(substitute));
  Model& unit =
      parts_.add(std::make_unique<Model>(name, clock, std::forward<Arguments>(arguments)...));
  socket_.starts.emplace_back([&unit](const Pass& pass) { unit.start(pass); });
  if constexpr (requires { unit.counts(); }) {
    (std::is_same_v<Model, Cfb> ? socket_.frame_buffer_counts : socket_.buffer_counts) = [&unit] {
      return unit.counts();
    };
  }
  return unit;
}

sim::Unit& Machine::add_units(const MachineSettings& settings) {
  const int lanes = settings.sim.pipelines.value_or(1);
  sim::Clock& clock = socket_.clock;
  sim::Unit& sequencer = add<Sequencer>("sequencer", clock, lanes);
  sim::Unit& cfb = add<Cfb>("cfb", clock, lanes, settings.memory);
  sim::Unit& bus =
      add<FastBus>("fast_bus", socket_.bus_clock, lanes, settings.cube3.bus_cycles_per_beam);
  sim::Unit& buffers = add<SkewedBuffer>("skewed_buffer", clock, settings.cube3.buffer_mapping,
                                         memory::MappingShape{lanes, settings.memory.block});
  sim::Unit& trilin = add<Trilin>("trilin", clock, lanes);
  sim::Unit& shader = add<AbcShader>("abc_shader", clock, lanes);
  sim::Unit& cone = add<Cone>("cone", clock);
  parts_.connect<BeamRequest>("sequencer.out", sequencer, cfb);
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
          {}} {
  auto whole = substitution.make(kWholeMachine, socket_);
  sim::Unit& last = whole ? parts_.add(std::move(whole)) : add_units(settings);
  host_ = &parts_.add(std::make_unique<HostLink>("host", socket_.clock));
  parts_.connect<Pixel>("cone.out", last, *host_);
}

void Machine::start(const Pass& pass, BasePlane& plane) {
  for (const auto& start_unit : socket_.starts) start_unit(pass);
  host_->start(pass, plane);
}

void Machine::report(Statistics& stats) const {
  stats.add("frames_per_second", 1 / stats.number("seconds"), "1/s",
            "The hardware's rate. The host's set-up and warp are taken to overlap with it.");
  const memory::AccessCounts frame_buffer = socket_.frame_buffer_counts();
  frame_buffer.report_with_bandwidth("the cubic frame buffer", sizeof(Voxel), stats);
  socket_.buffer_counts().report("buffers", "the 2-D skewed buffers", stats);
  stats.add("bus.transfers", frame_buffer.requests, "", "Partial beams that the Fast Bus carried.");
}

}  // namespace cubesim::cube3
