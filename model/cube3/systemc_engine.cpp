#include "cube3/engine.hpp"
#include "cube3/machine.hpp"
#include "sim/simulation.hpp"

namespace cubesim::cube3 {
namespace {

class SystemcEngine final : public Engine {
 public:
  SystemcEngine(const MachineSettings& settings, Substitution substitution,
                const RunContext& context)
      : substitution_(std::move(substitution)),
        simulation_("cube3", settings.sim, context),
        machine_("machine", simulation_, settings, substitution_) {
    if (!substitution_.check) return;
    simulation_.begin_twin();
    twin_ = std::make_unique<Machine>("twin", simulation_, settings, none_);
  }

  // The machine has one set of templates and tables, so it drains before the host loads the next.
  void project(const Pass& pass, BasePlane& plane, const Progress& progress) override {
    machine_.start(pass, plane);
    // Lockstep sees every pixel, so the twin's are only thrown away.
    const auto unused = twin_ ? std::make_unique<BasePlane>(pass) : nullptr;
    if (twin_) twin_->start(pass, *unused);
    simulation_.run([&] { progress(machine_.share_done()); });
  }

  Statistics conclude() override {
    Statistics stats = simulation_.conclude();
    machine_.report(stats);
    return stats;
  }

 private:
  Substitution substitution_;
  Substitution none_{[](const auto&...) { return nullptr; }};
  sim::Simulation simulation_;
  Machine machine_;
  std::unique_ptr<Machine> twin_;
};

}  // namespace

std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const Substitution& substitution,
                                            const RunContext& context) {
  return std::make_unique<SystemcEngine>(settings, substitution, context);
}

}  // namespace cubesim::cube3
