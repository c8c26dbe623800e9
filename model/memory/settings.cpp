#include "memory/settings.hpp"

#include "base/error.hpp"
#include "memory/layout.hpp"

namespace cubesim::memory {

void Settings::bind(params::Table& table) {
  params::Names timings = DramSettings::part_names();
  timings.insert(timings.begin(), "ideal");
  table.add("memory.mapping", mapping, mapping_names(), "Which module holds a voxel.");
  table.add("memory.block", block, {1, 1024}, "voxels", "Edge of a block in the blocked mapping.");
  table.add("memory.layout", layout, layout_names(),
            "How a module's voxels lie in its bursts, rows and banks.");
  table.add("memory.timing", timing, timings,
            "The DRAM behind each module. Ideal: none, and an access a cycle. Custom: dram.*.");
  table.add("memory.queue_depth", queue_depth, {1, 4096}, "requests or bursts",
            "What each of the controller's ports can have under way.");
  table.add(
      "memory.queue_unit", queue_unit, {"auto", "requests", "bursts"},
      "What that counts. In bursts, a request that starts no new burst is free. Auto: requests "
      "with the in-order scheduler, and otherwise bursts.");
  table.add("memory.turn", turn, {1, 1000000}, "requests",
            "What a port may ask in a row while another waits.");
  table.add("sections.width", section_width, {1, 65536}, "voxels",
            "Cube-4 draws the volume in sections this wide along its beams. Auto: in one.");
  policy.bind(table);
  dram.bind(table);
  table.add("trace.module", waveform_module, {0, 16383}, "",
            "The module whose DRAM commands and banks the waveform shows.");
  table.add("address_trace.format", trace.format, {"dramsim3", "ramulator2"},
            "The simulator that --address-trace writes for.");
  table.add("address_trace.module", trace.module, {0, 16383}, "", "The module that it follows.");
  table.add("address_trace.burst_addresses", trace.burst_addresses, {1, 65536}, "",
            "The addresses that one burst has, in a trace that is written or replayed.");
  table.add("acquisition.rate", acquisition.rate, {0.01, 1e9}, "steps/s",
            "How fast time steps arrive. Auto: each as soon as there is a buffer for it.");
  table.add("acquisition.buffering", acquisition.buffering, {"single", "double"},
            "Whether a step is written over the one being drawn, or beside it.");
  table.add("acquisition.cycles_per_beam", acquisition.cycles_per_beam, {1, 4096}, "cycles",
            "Time for the second port to carry one voxel for each pipeline.");
}

void Settings::validate() const {
  if (is_dram()) {
    static_cast<void>(dram.part(timing));
  } else if (!trace.file.empty()) {
    throw InputError("--address-trace: ideal memory has no bursts; set memory.timing to a DRAM");
  }
}

void Settings::require_burst_of(int voxel_bytes) const {
  if (!is_dram() || dram.part(timing).burst_bytes() >= voxel_bytes) return;
  throw InputError("dram.burst: a burst of {} bytes does not hold this machine's voxel of {}",
                   dram.part(timing).burst_bytes(), voxel_bytes);
}

}  // namespace cubesim::memory
