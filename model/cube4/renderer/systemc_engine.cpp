#include "base/error.hpp"
#include "cube4/renderer/engine.hpp"
#include "cube4/renderer/machine.hpp"
#include "cube4/renderer/mesh_mixer.hpp"
#include "cube4/renderer/section_counts.hpp"

namespace cubesim::cube4::renderer {
namespace {

/// The machine, with the second port that a series streams in through.
class Board final : public sc_core::sc_module {
 public:
  Board(const sc_core::sc_module_name& name, sim::Simulation& simulation,
        const MachineSettings& settings, const Substitution& substitution)
      : sc_module(name),
        machine(
            "machine", simulation, settings.memory,
            settings.mesh != nullptr ? kMixedVoxelBytes : int{sizeof(Voxel)},
            [this](const memory::RowItem& item) {
              return mixed_buffer ? memory::Access{item.row, false, *mixed_buffer, item.last}
                                  : memory::read_through(second_port, item.row, item.last);
            },
            substitution) {
    machine.controller().lay_out(settings.series.size);
    if (!settings.series.streamed) return;
    second_port =
        &memory::SecondPort::add(parts_, machine.controller(), settings.memory.acquisition,
                                 settings.series.size, settings.series.frames);
  }

  Machine machine;
  memory::SecondPort* second_port = nullptr;
  std::optional<int> mixed_buffer;  ///< With a mesh: the copy of the scan that is drawn.

 private:
  sim::Assembly parts_;
};

/// The compositor has no output for lockstep to see.
void compare_rays(const Pass& pass, const Rows& model, const Rows& rtl, sim::Cycle cycle) {
  constexpr std::array kChannels = {"red", "green", "blue", "alpha"};
  for (int row = 0; row < 4 * pass.rays.y; ++row) {
    const auto [expected, found] = std::mismatch(model[row], model[row] + pass.rays.x, rtl[row]);
    if (expected == model[row] + pass.rays.x) continue;
    throw RunError(
        "check failed in cycle {}, unit compositor, {} of ray {} in scanline {}: the model has {} "
        "and the RTL has {}",
        cycle, kChannels[row % 4], expected - model[row], row / 4, *expected, *found);
  }
}

class SystemcEngine final : public Engine {
 public:
  SystemcEngine(const MachineSettings& settings, const RunContext& context,
                const Substitution& substitution)
      : settings_(settings),
        simulation_("cube4", settings.sim, context),
        board_("board", simulation_, settings, substitution) {
    if (settings.mesh != nullptr) {
      mixer_ = std::make_unique<MeshMixer>("mixer", simulation_, settings, machine_.controller(),
                                           board_.second_port);
    }
    if (!substitution.check) return;
    simulation_.begin_twin();
    twin_ = std::make_unique<Board>("twin", simulation_, settings, Substitution{});
  }

  int begin_frame(int wanted) override {
    if (mixer_) return mix(wanted);
    if (board_.second_port == nullptr) return wanted;
    if (twin_) twin_->second_port->ask();
    return board_.second_port->await_step();
  }

  std::optional<FrameTiming> project(const Pass& pass, Rows& rays,
                                     const Progress& progress) override {
    const sim::Cycle start = simulation_.cycles();
    const std::vector<Strip> sections = pass.sections(
        settings_.memory.section_width.value_or(pass.columns()), machine_.controller().grain());
    section_counts_.add_frame(pass, sections, settings_.sim.pipelines.value_or(1));
    Rows twins_rays(twin_ ? 4 * pass.rays.y : 0, pass.rays.x);
    double drawn = 0;
    for (const Strip& section : sections) {
      machine_.start(pass, section, rays);
      if (twin_) twin_->machine.start(pass, section, twins_rays);
      run_until([&] { return machine_.done(); },
                [&] {
                  progress((drawn + machine_.share_done()) / static_cast<double>(sections.size()));
                });
      ++drawn;
    }
    machine_.end_frame(rays);
    if (twin_) compare_rays(pass, twins_rays, rays, simulation_.cycles() - 1);
    if (twin_ && twin_->second_port != nullptr) twin_->second_port->release();
    const bool torn =
        mixer_ ? shown_.torn : board_.second_port != nullptr && board_.second_port->release();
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
    board_.mixed_buffer = shown_.buffer;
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
  Board board_;
  Machine& machine_ = board_.machine;
  std::unique_ptr<Board> twin_;  ///< For --check: all model.
  std::unique_ptr<MeshMixer> mixer_;
  MeshMixer::Mixed shown_;
  int copy_ = 0;
  SectionCounts section_counts_;
};

}  // namespace

std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const RunContext& context,
                                            const Substitution& substitution) {
  return std::make_unique<SystemcEngine>(settings, context, substitution);
}

}  // namespace cubesim::cube4::renderer
