#include "memory/dram_report.hpp"

#include <numeric>

#include "memory/access_counts.hpp"

namespace cubesim::memory {
namespace {

double total_of(const std::vector<DramCounts>& modules, std::uint64_t DramCounts::*field) {
  double total = 0;
  for (const DramCounts& module : modules) total += static_cast<double>(module.*field);
  return total;
}

double bursts_of(const std::vector<DramCounts>& modules) {
  double total = 0;
  for (const DramCounts& module : modules) total += static_cast<double>(module.bursts());
  return total;
}

void report_commands(const DramPart& part, const std::vector<DramCounts>& modules,
                     Statistics& stats) {
  const auto add = [&](const std::string& name, std::uint64_t DramCounts::*field,
                       const std::string& meaning) {
    const std::vector<std::int64_t> each = column_of(modules, field);
    stats.add("memory." + name, std::reduce(each.begin(), each.end()), "", meaning + ".");
    stats.add("memory.modules." + name, each, "", meaning + ", in each module.");
  };
  add("row_hits", &DramCounts::row_hits, "Bursts that found their row open");
  add("row_misses", &DramCounts::row_misses, "Bursts that found their bank closed");
  add("row_conflicts", &DramCounts::row_conflicts, "Bursts that found another row open");
  add("activates", &DramCounts::activates, "Rows opened");
  add("refreshes", &DramCounts::refreshes, "Refreshes");
  const double bursts = bursts_of(modules);
  stats.add("memory.bursts", static_cast<std::int64_t>(bursts), "",
            "Reads and writes of the DRAM.");
  stats.add("memory.burst_bytes_per_second", bursts * part.burst_bytes() / stats.number("seconds"),
            "B/s", "Bandwidth on the data pins, with the parts of bursts that nobody wanted.");

  std::uint64_t busiest = 0;
  for (const DramCounts& module : modules) {
    busiest = std::max({busiest, module.bursts() * std::max(part.burst_clocks(), part.ccd_s),
                        module.opening_clocks});
  }
  stats.add("memory.dram_load",
            static_cast<double>(busiest) * part.clock_ps * 1e-12 / stats.number("seconds"), "",
            "The share of the run that the busiest DRAM needs at least, to move its bursts or to "
            "open its rows.");
}

/// `clocks` are those of all modules together.
void report_pins(const DramPart& part, const std::vector<DramCounts>& modules, double clocks,
                 Statistics& stats) {
  double left = clocks;
  const auto add = [&](const std::string& name, double own, const std::string& meaning) {
    stats.add("dram.pins." + name, own / clocks, "", "The share of the data pins' time " + meaning);
    left -= own;
  };
  add("data", bursts_of(modules) * part.burst_clocks(), "that carried bursts.");
  add("row_switches", total_of(modules, &DramCounts::row_switch_clocks),
      "in which the next burst waited for its row.");
  add("turnaround", total_of(modules, &DramCounts::turnaround_clocks),
      "that was lost between reads and writes.");
  add("spacing", total_of(modules, &DramCounts::spacing_clocks),
      "that tCCD left between bursts, mostly of one bank group.");
  add("refresh", total_of(modules, &DramCounts::refresh_clocks),
      "in which a burst waited for a refresh.");
  add("idle", left, "in which no burst was waiting.");
}

/// Each command takes what the data sheet's current for it has above the current at rest.
void report_energy(const DramPart& part, const DramSupply& supply,
                   const std::vector<DramCounts>& modules, double clocks, double open_clocks,
                   Statistics& stats) {
  double total = 0;
  const auto add = [&](const std::string& name, double milliampere_clocks,
                       const std::string& what) {
    const double joules = milliampere_clocks * supply.vdd * part.clock_ps * 1e-15;
    stats.add("energy.dram." + name + "_joules", joules, "J", "The DRAMs' energy " + what);
    total += joules;
  };
  const double writes = total_of(modules, &DramCounts::writes);
  add("activate",
      total_of(modules, &DramCounts::activates) *
          ((supply.idd0 - supply.idd3n) * part.ras + (supply.idd0 - supply.idd2n) * part.rp),
      "for opening and closing rows.");
  add("read", (bursts_of(modules) - writes) * (supply.idd4r - supply.idd3n) * part.burst_clocks(),
      "for reads.");
  add("write", writes * (supply.idd4w - supply.idd3n) * part.burst_clocks(), "for writes.");
  add("refresh",
      total_of(modules, &DramCounts::refreshes) * (supply.idd5 - supply.idd3n) * part.rfc,
      "for refreshes.");
  add("background", open_clocks * supply.idd3n + (clocks - open_clocks) * supply.idd2n,
      "that they would also take at rest.");
  stats.add("energy.dram_joules", total, "J",
            "The energy of all DRAMs over the run, without I/O and termination.");
}

}  // namespace

void report_drams(const std::vector<std::unique_ptr<Scheduler>>& modules, DramClock end,
                  Statistics& stats) {
  std::vector<Completion> unseen;
  DramClock data_ends = 0;
  for (const auto& module : modules) {
    module->advance(end, unseen);
    module->flush(end, 0);
    module->drain(unseen);
    data_ends = std::max(data_ends, module->dram().data_ends());
  }
  // The second port may have left writes that outlast the run.
  const DramClock span = std::max(end, data_ends);
  std::vector<DramCounts> counts;
  double open_clocks = 0;
  std::uint64_t merged = 0;
  for (const auto& module : modules) {
    counts.push_back(module->dram().counts());
    open_clocks += static_cast<double>(module->dram().open_clocks(span));
    merged += module->merged();
  }
  const DramPart& part = modules.front()->dram().part();
  const double clocks = static_cast<double>(span) * static_cast<double>(modules.size());
  report_commands(part, counts, stats);
  stats.add("dram.clocks", data_ends, "clocks", "The DRAM's clock after the last data.");
  stats.add("dram.merged", merged, "",
            "Bursts that needed no command, since one for the same address was waiting.");
  report_pins(part, counts, clocks, stats);
  if (part.supply) report_energy(part, *part.supply, counts, clocks, open_clocks, stats);
}

}  // namespace cubesim::memory
