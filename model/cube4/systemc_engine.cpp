#include "base/error.hpp"
#include "cube4/engine.hpp"
#include "cube4/machine.hpp"
#include "sim/simulation.hpp"

namespace cubesim::cube4 {
namespace {

class SystemcEngine final : public Engine {
 public:
  SystemcEngine(const MachineSettings& settings, Substitution substitution,
                const RunContext& context)
      : substitution_(std::move(substitution)),
        simulation_("cube4", settings.sim, context),
        machine_("machine", simulation_.clock(), settings, substitution_) {
    if (!substitution_.check) return;
    simulation_.begin_twin();
    twin_ = std::make_unique<Machine>("twin", simulation_.clock(), settings, none_);
  }

  void run(const Pass& pass, const Progress& progress) override {
    if (!machine_.start(pass)) return;
    // The twin needs a memory of its own. Lockstep sees every write, so it is not compared.
    DensityVolume copy = twin_ ? pass.volume.copy() : DensityVolume(glm::ivec3(1), {});
    const Pass twins_pass{pass.mesh, copy, pass.filter, pass.subdivide};
    if (twin_) twin_->start(twins_pass);
    simulation_.run([&] { progress(machine_.share_done()); });
  }

  Statistics conclude() override {
    if (simulation_.cycles() == 0) {
      throw InputError("--into: no triangle comes near the scan, so there is nothing to time");
    }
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

}  // namespace cubesim::cube4
