#include "cube4/renderer/engine.hpp"
#include "cube4/renderer/machine.hpp"
#include "cube4/renderer/mesh_mixer.hpp"
#include "cube4/renderer/section_counts.hpp"

namespace cubesim::cube4::renderer {
namespace {

class SystemcEngine final : public Engine {
 public:
  SystemcEngine(const MachineSettings& settings, const RunContext& context)
      : settings_(settings),
        simulation_("cube4", settings.sim, context),
        machine_("machine", simulation_, settings.memory,
                 settings.mesh != nullptr ? kMixedVoxelBytes : int{sizeof(Voxel)},
                 [this](const memory::RowItem& item) {
                   return mixer_ ? memory::Access{item.row, false, shown_.buffer, item.last}
                                 : memory::read_through(second_port_, item.row, item.last);
                 }) {
    machine_.controller().lay_out(settings.series.size);
    if (settings.series.streamed) {
      second_port_ =
          &memory::SecondPort::add(parts_, machine_.controller(), settings.memory.acquisition,
                                   settings.series.size, settings.series.frames);
    }
    if (settings.mesh != nullptr) {
      mixer_ = std::make_unique<MeshMixer>("mixer", simulation_, settings, machine_.controller(),
                                           second_port_);
    }
  }

  int begin_frame(int wanted) override {
    if (mixer_) return mix(wanted);
    return second_port_ != nullptr ? second_port_->await_step() : wanted;
  }

  std::optional<FrameTiming> project(const Pass& pass, Rows& rays,
                                     const Progress& progress) override {
    const sim::Cycle start = simulation_.cycles();
    const std::vector<Strip> sections = pass.sections(
        settings_.memory.section_width.value_or(pass.columns()), machine_.controller().grain());
    section_counts_.add_frame(pass, sections, settings_.sim.pipelines.value_or(1));
    double drawn = 0;
    for (const Strip& section : sections) {
      machine_.start(pass, section, rays);
      run_until([&] { return machine_.done(); },
                [&] {
                  progress((drawn + machine_.share_done()) / static_cast<double>(sections.size()));
                });
      ++drawn;
    }
    const bool torn = mixer_ ? shown_.torn : second_port_ != nullptr && second_port_->release();
    return FrameTiming{start, simulation_.cycles(), torn, machine_.controller().conflicts()};
  }

  Statistics conclude() override {
    Statistics stats = simulation_.conclude();
    section_counts_.report(stats);
    if (mixer_) mixer_->conclude(stats);
    machine_.controller().conclude(stats);
    return stats;
  }

 private:
  void run_until(const std::function<bool()>& done, const std::function<void()>& poll) {
    simulation_.run_until(
        [&] {
          if (mixer_) mixer_->advance();
          return done();
        },
        poll);
  }

  // Shared pipelines voxelize and then draw. Separate ones get the next frame's copy ready
  // meanwhile.
  int mix(int wanted) {
    const bool changes = settings_.series.streamed || settings_.mesh->moves();
    if (wanted > 0 && !changes) return wanted;
    if (mixer_->idle()) mixer_->begin(wanted, copy_);
    run_until([&] { return mixer_->ready(); }, [] {});
    shown_ = mixer_->take();
    settings_.mesh->show(simulation_.context().threads);
    if (settings_.mesh->settings().sharing == Sharing::kSeparate && changes &&
        shown_.frame + 1 < settings_.series.frames) {
      copy_ = 1 - copy_;
      mixer_->begin(shown_.frame + 1, copy_);
    }
    return shown_.frame;
  }

  MachineSettings settings_;
  sim::Simulation simulation_;
  Machine machine_;
  sim::Assembly parts_;
  memory::SecondPort* second_port_ = nullptr;
  std::unique_ptr<MeshMixer> mixer_;
  MeshMixer::Mixed shown_;
  int copy_ = 0;
  SectionCounts section_counts_;
};

}  // namespace

std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const RunContext& context) {
  return std::make_unique<SystemcEngine>(settings, context);
}

}  // namespace cubesim::cube4::renderer
