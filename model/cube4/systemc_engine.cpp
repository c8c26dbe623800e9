#include "base/error.hpp"
#include "cube4/engine.hpp"
#include "cube4/machine.hpp"
#include "sim/twins.hpp"

namespace cubesim::cube4 {
namespace {

class SystemcEngine final : public Engine, sim::Twins<Machine, Socket> {
 public:
  SystemcEngine(const MachineSettings& settings, const Substitution& substitution,
                const RunContext& context)
      : Twins("cube4", settings, substitution, context) {}

  void run(const Pass& pass, const Progress& progress) override {
    machine.start(pass);
    if (machine.done()) return;
    // The twin needs a memory of its own. Lockstep sees every write, so it is not compared.
    DensityVolume copy = twin ? pass.volume.copy() : DensityVolume(glm::ivec3(1), {});
    const Pass twins_pass{pass.mesh, copy, pass.filter, pass.subdivide};
    if (twin) twin->start(twins_pass);
    simulation.run([&] { progress(machine.share_done()); });
  }

  Statistics conclude() override {
    if (simulation.cycles() == 0) {
      throw InputError("--into: no triangle comes near the scan, so there is nothing to time");
    }
    Statistics stats = simulation.conclude();
    machine.conclude(stats);
    return stats;
  }
};

}  // namespace

std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const Substitution& substitution,
                                            const RunContext& context) {
  return std::make_unique<SystemcEngine>(settings, substitution, context);
}

}  // namespace cubesim::cube4
