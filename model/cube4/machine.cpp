#include "cube4/machine.hpp"

#include "cube4/density_lut.hpp"
#include "cube4/distance_unit.hpp"
#include "cube4/region.hpp"
#include "cube4/scanner.hpp"
#include "cube4/write_back.hpp"

namespace cubesim::cube4 {

template <class Model, class... Arguments>
sim::Unit& Machine::add(const char* name, Arguments&&... arguments) {
  if (auto substitute = substitution_.make(name, clock_, counts_)) {
    return parts_.add(std::move(substitute));
  }
  return parts_.add(std::make_unique<Model>(name, clock_, std::forward<Arguments>(arguments)...));
}

Machine::Machine(const sc_core::sc_module_name& name, sim::Clock& clock,
                 const MachineSettings& settings, const Substitution& substitution)
    : sc_module(name),
      clock_(clock),
      substitution_(substitution),
      setup_("setup", clock, settings.sim.pipelines.value_or(1), settings.voxelizer.setup_cycles,
             counts_.voxels) {
  const int lanes = settings.sim.pipelines.value_or(1);
  sim::Unit* first = nullptr;
  sim::Unit* last = nullptr;
  if (auto whole = substitution.make(kWholePipeline, clock, counts_)) {
    first = last = &parts_.add(std::move(whole));
    parts_.connect<PlaneSteps>("setup.planes", setup_, *first, "planes");
  } else {
    sim::Unit& scanner = add<Scanner>("scanner", lanes);
    sim::Unit& distance_unit = add<DistanceUnit>("distance_unit", lanes);
    sim::Unit& region = add<Region>("region", lanes, settings.filter);
    sim::Unit& density_lut = add<DensityLut>("density_lut", lanes, settings.filter, counts_.voxels);
    sim::Unit& write_back =
        add<WriteBack>("write_back", lanes, settings.voxelizer.queue_depth, counts_.hazards);
    parts_.connect<PlaneSteps>("setup.planes", setup_, distance_unit, "planes");
    parts_.connect<Step>("scanner.out", scanner, distance_unit);
    parts_.connect<Distances>("distance_unit.out", distance_unit, region);
    parts_.connect<Nearest>("region.out", region, density_lut);
    parts_.connect<Densities>("density_lut.out", density_lut, write_back);
    first = &scanner;
    last = &write_back;
  }
  memory_ = &parts_.add(std::make_unique<VoxelMemory>(
      "memory", clock, lanes, settings.voxelizer.memory_latency, settings.memory));
  parts_.connect<ScanBox>("setup.out", setup_, *first);
  parts_.connect<Request>("write_back.out", *last, *memory_);
  parts_.connect<Answer>("memory.out", *memory_, *last, "answer");
}

bool Machine::start(const Pass& pass) {
  memory_->start(pass.volume);
  return setup_.start(pass);
}

void Machine::report(Statistics& stats) const {
  VoxelCounts voxels = counts_.voxels;
  voxels.written = memory_->counts().writes;
  voxels.report(stats);
  const auto lanes =
      static_cast<std::uint64_t>(stats.number("units.scanner.busy") * stats.number("pipelines"));
  stats.add("voxels.wasted_lanes", lanes - voxels.scanned, "",
            "Lanes outside their box, which is widened to whole beams.");
  stats.add("voxels_per_second", static_cast<double>(voxels.scanned) / stats.number("seconds"),
            "1/s", "The hardware's rate of voxels scanned.");
  stats.add("hazards", counts_.hazards, "",
            "Beams that had to wait for an earlier triangle's write to them.");
  memory_->counts().report_with_bandwidth("the voxel memory", 1, stats);
}

}  // namespace cubesim::cube4
