#include "base/error.hpp"
#include "cube3/engine.hpp"
#include "cube3/machine.hpp"
#include "sim/twins.hpp"

namespace cubesim::cube3 {
namespace {

class SystemcEngine final : public Engine, sim::Twins<Machine, Socket> {
 public:
  SystemcEngine(const MachineSettings& settings, const Substitution& substitution,
                const RunContext& context)
      : Twins("cube3", settings, substitution, context) {}

  int begin_frame(int wanted) override {
    if (memory::SecondPort* port = machine.second_port()) {
      if (twin) twin->second_port()->ask();
      wanted = port->await_step();
    }
    frame_start_ = simulation.cycles();
    return wanted;
  }

  // The machine has one set of templates and tables, so it drains before the host loads the next.
  void project(const Pass& pass, BasePlane& plane, const Progress& progress) override {
    machine.start(pass, plane);
    // Lockstep sees every pixel, so the twin's are only thrown away.
    std::optional<BasePlane> unused;
    if (twin) twin->start(pass, unused.emplace(pass.base_plane()));
    if (twin && twin->setup_cycles() != machine.setup_cycles()) {
      throw RunError(
          "check failed in the set-up before cycle {}: the model has taken {} cycles and the RTL "
          "{}",
          simulation.cycles(), twin->setup_cycles(), machine.setup_cycles());
    }
    simulation.run_until([&] { return machine.done(); }, [&] { progress(machine.share_done()); });
  }

  std::optional<FrameTiming> end_frame() override {
    ++frames_;
    memory::SecondPort* port = machine.second_port();
    if (port != nullptr && twin) twin->second_port()->release();
    return FrameTiming{frame_start_, simulation.cycles(), port != nullptr && port->release(),
                       machine.conflicts()};
  }

  Statistics conclude() override {
    Statistics stats = simulation.conclude();
    const auto all_cycles = static_cast<double>(simulation.cycles() + machine.setup_cycles());
    stats.add("setup.cycles", machine.setup_cycles(), "cycles",
              "Loading registers, tables and templates before each pass. Not part of `cycles`.");
    stats.add("setup.frames_per_second",
              frames_ * simulation.settings().clock_mhz * 1e6 / all_cycles, "1/s",
              "Frames drawn over the time of `cycles` and `setup.cycles` together.");
    machine.conclude(stats);
    return stats;
  }

 private:
  sim::Cycle frame_start_ = 0;
  int frames_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const Substitution& substitution,
                                            const RunContext& context) {
  return std::make_unique<SystemcEngine>(settings, substitution, context);
}

}  // namespace cubesim::cube3
