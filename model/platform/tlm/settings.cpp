#include <array>

#include "base/error.hpp"
#include "memory/external.hpp"
#include "params/toml.hpp"
#include "platform/machine_parameters.hpp"
#include "platform/tlm.hpp"

namespace cubesim::platform {
namespace {

/// Parameters that must keep their defaults, by the start of their keys.
struct FixedParameter {
  const char* prefix;
  const char* reason;
};
constexpr const char* kMemoryIsOutside = "the platform's memory takes the place of the machine's";
constexpr const char* kHostsWork = "the peripheral draws one surface, and this is the host's work";
constexpr const char* kNoWorld = "the peripheral knows only the volume's own axes";
constexpr std::array<FixedParameter, 11> kFixedParameters = {{
    {"memory.", kMemoryIsOutside},
    {"dram.", kMemoryIsOutside},
    {"acquisition.", kMemoryIsOutside},
    {"motion.", kHostsWork},
    {"voxelizer.fill", kHostsWork},
    {"voxelizer.levels", kHostsWork},
    {"voxelizer.placement", kHostsWork},
    {"voxelizer.measure_error", kHostsWork},
    {"view.frame", kNoWorld},
    {"view.from", kNoWorld},
    {"render.interpolation", "exact needs voxels that the machine does not read"},
}};

void check_each_parameter(PeripheralSettings settings) {
  PeripheralSettings defaults;
  const params::Table default_table = defaults.table();
  const params::Table table = settings.table();
  check_ranges(table);
  for (const params::Parameter& parameter : table.all()) {
    if (parameter.get() == default_table.find(parameter.key).get()) continue;
    for (const auto& [prefix, reason] : kFixedParameters) {
      if (parameter.key.starts_with(prefix) && parameter.key != "memory.queue_depth")
        throw InputError("{}: {}", parameter.key, reason);
    }
  }
}

}  // namespace

params::Table PeripheralSettings::table() {
  params::Table table;
  table.add("arch", arch, {"cube3", "cube4", "voxelizer"}, "The machine.");
  table.add("tlm.transport", tlm.transport, {"four-phase", "blocking"},
            "How the memory sockets send a transaction.");
  table.add("tlm.sockets", tlm.sockets, {1, 1024}, "", "Memory sockets.");
  table.add("tlm.outstanding", tlm.outstanding, {1, 4096}, "transactions",
            "What each four-phase socket can have under way.");
  table.add("tlm.burst_bytes", tlm.burst_bytes, {1, 65536}, "bytes",
            "No transaction crosses a multiple of it.");
  table.add("tlm.whole_bursts", tlm.whole_bursts,
            "Every transaction is a whole, aligned burst, and writes have byte enables.");
  table.add("tlm.timeout", tlm.timeout, {1, 2147483647}, "cycles",
            "A frame ends when the memory has answered nothing for this long.");
  bind_machines(*this, table);
  scene.bind(table);
  return table;
}

void PeripheralSettings::set(std::string_view assignment) {
  params::apply_assignment(table(), assignment);
}

void PeripheralSettings::validate() const {
  check_each_parameter(*this);
  scene.validate();
  voxelizer.validate();
  if (!sim.trace.file.empty() || !memory.trace.file.empty())
    throw InputError("trace: a peripheral writes no waveform or address trace of its own");
  if (sim.stall_probability == 1) throw InputError("stall.probability: at 1 no frame would end");
  if (arch == Architecture::kVoxelizer) {
    if (voxelizer.memory_latency > memory::kControllerLatency) return;
    throw InputError("voxelizer.memory_latency: the sockets take {} of it, so it must be more",
                     memory::kControllerLatency);
  }
  if (arch == Architecture::kCube3 && !sim.pipelines)
    throw InputError("pipelines: Cube-3 is built before it sees a volume, so set a number");
  if (arch == Architecture::kCube3 && scene.cuts.any())
    throw InputError("cut.planes, cut.hither and cut.yon: Cube-3 has no cut planes");
  if (arch == Architecture::kCube4 && scene.view.perspective())
    throw InputError("view.fov: Cube-4 has no perspective");
  if (cube3.gradient_levels == 1 && is_shaded(scene.projection) &&
      TransferFunction(scene.transfer).last_gradient() > 0) {
    throw InputError(
        "transfer.gradient: a chip with chip.gradient_levels=1 classifies by the value alone");
  }
}

}  // namespace cubesim::platform
