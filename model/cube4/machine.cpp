#include "cube4/machine.hpp"

#include "cube4/density_lut.hpp"
#include "cube4/distance_unit.hpp"
#include "cube4/region.hpp"
#include "cube4/scanner.hpp"
#include "cube4/write_back.hpp"

namespace cubesim::cube4 {

template <class Model, class... Arguments>
sim::Unit& Machine::add(const char* name, Arguments&&... arguments) {
  if (auto substitute = sim::substitute(substitution_, name, socket_)) {
    return parts_.add(std::move(substitute));
  }
  return parts_.add(
      std::make_unique<Model>(name, socket_.clock, std::forward<Arguments>(arguments)...));
}

Machine::Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
                 const MachineSettings& settings, const Substitution& substitution,
                 memory::Controller* shared)
    : sc_module(name),
      substitution_(substitution),
      socket_{simulation.clock(), {}},
      setup_("setup", socket_.clock, settings.sim.pipelines.value_or(1),
             settings.voxelizer.setup_cycles),
      shares_memory_(shared != nullptr),
      controller_(shared) {
  sim::Clock& clock = socket_.clock;
  const int lanes = settings.sim.pipelines.value_or(1);
  sim::Unit* first = nullptr;
  sim::Unit* last = nullptr;
  if (auto whole = sim::substitute(substitution, kWholePipeline, socket_)) {
    first = last = &parts_.add(std::move(whole));
    parts_.connect<PlaneSteps>("setup.planes", setup_, *first, "planes");
  } else {
    sim::Unit& scanner = add<Scanner>("scanner", lanes);
    sim::Unit& distance_unit = add<DistanceUnit>("distance_unit", lanes);
    sim::Unit& region = add<Region>("region", lanes, settings.filter);
    sim::Unit& density_lut =
        add<DensityLut>("density_lut", lanes, settings.filter, socket_.counts.voxels);
    sim::Unit& write_back =
        add<WriteBack>("write_back", lanes, settings.voxelizer.queue_depth, socket_.counts.hazards);
    parts_.connect<PlaneSteps>("setup.planes", setup_, distance_unit, "planes");
    parts_.connect<Step>("scanner.out", scanner, distance_unit);
    parts_.connect<Distances>("distance_unit.out", distance_unit, region);
    parts_.connect<Nearest>("region.out", region, density_lut);
    parts_.connect<Densities>("density_lut.out", density_lut, write_back);
    first = &scanner;
    last = &write_back;
  }
  if (!shares_memory_ && (settings.memory.is_dram() || settings.memory.external != nullptr)) {
    controller_ =
        &parts_.add(std::make_unique<memory::Controller>("controller", clock, settings.memory, 1));
  }
  memory_ = &parts_.add(std::make_unique<VoxelMemory>(
      "memory", clock, lanes, settings.voxelizer.memory_latency, settings.memory));
  parts_.connect<ScanBox>("setup.out", setup_, *first);
  connect_memory(*last, lanes);
  parts_.connect<Answer>("memory.out", *memory_, *last, "answer");
}

void Machine::connect_memory(sim::Unit& write_back, int lanes) {
  if (controller_ == nullptr) {
    parts_.connect<Request>("write_back.out", write_back, *memory_);
    return;
  }
  const int in_flight = controller_->queue_depth() +
                        socket_.clock.simulation().settings().depth_of("controller_voxelize_done") +
                        2;
  queued_lanes_ = sim::LaneRing<std::int32_t>(in_flight, Request::kRows, lanes);
  controller_->add_port<Request>("voxelize", [this, lanes](Request& request) {
    const Lanes kept{queued_lanes_.next(), queued_lanes_.stride()};
    std::copy_n(request.lanes[0], lanes, kept[0]);
    request.lanes = kept;
    const bool ends = request.access == kAccessEnd;
    return memory::Access{{{request.at[0], request.at[1], request.at[2]}, 0, ends ? 0 : lanes},
                          request.access == kAccessWrite,
                          buffer_,
                          ends,
                          kept[0]};
  });
  parts_.connect<Request>("write_back.out", write_back, *controller_, "voxelize");
  parts_.connect<Request>("controller.voxelize_done", *controller_, *memory_);
}

void Machine::start(const Pass& pass, int buffer) {
  buffer_ = buffer;
  if (controller_ != nullptr && !shares_memory_) controller_->lay_out(pass.volume.size);
  triangles_ = std::make_unique<TriangleStream>(pass);
  const auto next = [this](TriangleSetup& setup) {
    if (!triangles_->next(setup)) return false;
    ++socket_.counts.voxels.triangles;
    socket_.counts.voxels.scanned += setup.voxels();
    return true;
  };
  if (setup_.start(next)) memory_->start(pass.volume);
}

void Machine::conclude(Statistics& stats) {
  VoxelCounts voxels = socket_.counts.voxels;
  voxels.written = memory_->counts().writes;
  voxels.report(stats);
  const auto lanes =
      static_cast<std::uint64_t>(stats.number("units.scanner.busy") * stats.number("pipelines"));
  stats.add("voxels.wasted_lanes", lanes - voxels.scanned, "",
            "Lanes outside their box, which is widened to whole beams.");
  stats.add("voxels_per_second", static_cast<double>(voxels.scanned) / stats.number("seconds"),
            "1/s", "The hardware's rate of voxels scanned.");
  stats.add("hazards", socket_.counts.hazards, "",
            "Beams that had to wait for an earlier triangle's write to them.");
  if (controller_ == nullptr) {
    memory_->counts().report_in_full(1, std::nullopt, stats);
  } else if (!shares_memory_) {
    controller_->conclude(stats);
  }
}

}  // namespace cubesim::cube4
