// Cube-3's top: the units and the channels between them.
#include "cube3/abc_shader.hpp"
#include "cube3/cfb.hpp"
#include "cube3/cone.hpp"
#include "cube3/engine.hpp"
#include "cube3/fast_bus.hpp"
#include "cube3/host_link.hpp"
#include "cube3/sequencer.hpp"
#include "cube3/skewed_buffer.hpp"
#include "cube3/trilin.hpp"
#include "sim/simulation.hpp"

namespace cubesim::cube3 {
namespace {

class SystemcEngine final : public Engine {
 public:
  SystemcEngine(const Settings& settings, const sim::Settings& sim, const memory::Settings& memory,
                const RunContext& context)
      : pipelines_(sim.pipelines.value_or(1)),
        simulation_("cube3", sim, context),
        cfb_("cfb", simulation_.clock(), pipelines_, memory),
        bus_("fast_bus", simulation_.add_clock("bus_clk", settings.bus_mhz.value_or(sim.clock_mhz)),
             pipelines_, settings.bus_cycles_per_beam),
        buffers_("skewed_buffer", simulation_.clock(), settings.buffer_mapping,
                 {pipelines_, memory.block}) {}

  // The machine has one set of templates and tables, so it drains before the host loads the next.
  void project(const Pass& pass, BasePlane& plane, const Progress& progress) override {
    sequencer_.start(pass);
    cfb_.start(pass);
    bus_.start(pass);
    buffers_.start(pass);
    trilin_.start(pass);
    shader_.start(pass);
    cone_.start(pass);
    host_.start(pass, plane);
    simulation_.run([&] { progress(host_.share_done()); });
  }

  Statistics conclude() override {
    Statistics stats = simulation_.conclude();
    stats.add("frames_per_second", 1 / stats.number("seconds"), "1/s",
              "The hardware's rate. The host's set-up and warp are taken to overlap with it.");
    cfb_.counts().report_with_bandwidth("the cubic frame buffer", sizeof(Voxel), stats);
    buffers_.counts().report("buffers", "the 2-D skewed buffers", stats);
    stats.add("bus.transfers", bus_.in.transfers(), "", "Partial beams that the Fast Bus carried.");
    return stats;
  }

 private:
  int pipelines_;
  sim::Simulation simulation_;

  Sequencer sequencer_{"sequencer", simulation_.clock(), pipelines_};
  Cfb cfb_;
  FastBus bus_;
  SkewedBuffer buffers_;
  Trilin trilin_{"trilin", simulation_.clock(), pipelines_};
  AbcShader shader_{"abc_shader", simulation_.clock(), pipelines_};
  Cone cone_{"cone", simulation_.clock()};
  HostLink host_{"host", simulation_.clock()};

  sim::Channel<BeamRequest> requests_{sequencer_.out, cfb_.in};
  sim::Channel<Beam> beams_{cfb_.out, bus_.in, sim::Link::kCrossing};
  sim::Channel<AlignedBeam> aligned_beams_{bus_.out, buffers_.in, sim::Link::kCrossing};
  sim::Channel<Neighbourhood> neighbourhoods_{buffers_.out, trilin_.in};
  sim::Channel<Samples> samples_{trilin_.out, shader_.in};
  sim::Channel<Leaves> leaves_{shader_.out, cone_.in};
  sim::Channel<Pixel> pixels_{cone_.out, host_.in};
};

}  // namespace

std::unique_ptr<Engine> make_systemc_engine(const Settings& settings, const sim::Settings& sim,
                                            const memory::Settings& memory,
                                            const RunContext& context) {
  return std::make_unique<SystemcEngine>(settings, sim, memory, context);
}

}  // namespace cubesim::cube3
