#include "cube4/machine.hpp"

#include "cube4/density_lut.hpp"
#include "cube4/distance_unit.hpp"
#include "cube4/region.hpp"
#include "cube4/scanner.hpp"
#include "cube4/write_back.hpp"

namespace cubesim::cube4 {

template <class Model, class... Arguments>
sim::Unit& Machine::add(const char* name, Arguments&&... arguments) {
  std::unique_ptr<sim::Unit> unit =
      substitution_.make ? substitution_.make(name, clock_, counts_) : nullptr;
  if (!unit) unit = std::make_unique<Model>(name, clock_, std::forward<Arguments>(arguments)...);
  return *pipeline_.emplace_back(std::move(unit));
}

template <class Item>
void Machine::connect(const std::string& name, sim::Unit& from, sim::Unit& to, const char* input) {
  channels_.push_back(std::make_shared<sim::Channel<Item>>(
      from.port<sim::Output<Item>>(name.substr(name.find('.') + 1)),
      to.port<sim::Input<Item>>(input), sim::Link::kSameClock, name));
}

Machine::Machine(const sc_core::sc_module_name& name, sim::Clock& clock,
                 const MachineSettings& settings, const Substitution& substitution)
    : sc_module(name),
      clock_(clock),
      substitution_(substitution),
      setup_("setup", clock, settings.sim.pipelines.value_or(1), settings.voxelizer.setup_cycles,
             counts_.voxels) {
  const int lanes = settings.sim.pipelines.value_or(1);
  if (auto whole =
          substitution.make ? substitution.make(kWholePipeline, clock, counts_) : nullptr) {
    connect<PlaneSteps>("setup.planes", setup_, *pipeline_.emplace_back(std::move(whole)),
                        "planes");
  } else {
    sim::Unit& scanner = add<Scanner>("scanner", lanes);
    sim::Unit& distance_unit = add<DistanceUnit>("distance_unit", lanes);
    sim::Unit& region = add<Region>("region", lanes, settings.filter);
    sim::Unit& density_lut = add<DensityLut>("density_lut", lanes, settings.filter, counts_.voxels);
    sim::Unit& write_back =
        add<WriteBack>("write_back", lanes, settings.voxelizer.queue_depth, counts_.hazards);
    connect<PlaneSteps>("setup.planes", setup_, distance_unit, "planes");
    connect<Step>("scanner.out", scanner, distance_unit);
    connect<Distances>("distance_unit.out", distance_unit, region);
    connect<Nearest>("region.out", region, density_lut);
    connect<Densities>("density_lut.out", density_lut, write_back);
  }
  memory_ = std::make_unique<VoxelMemory>("memory", clock, lanes, settings.voxelizer.memory_latency,
                                          settings.memory);
  connect<ScanBox>("setup.out", setup_, *pipeline_.front());
  connect<Request>("write_back.out", *pipeline_.back(), *memory_);
  connect<Answer>("memory.out", *memory_, *pipeline_.back(), "answer");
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
