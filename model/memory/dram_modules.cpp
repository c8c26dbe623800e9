#include "memory/dram_modules.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "base/span.hpp"

namespace cubesim::memory {

DramModules::DramModules(const Settings& settings, const sim::Clock& clock, int voxel_bytes)
    : part_(settings.dram.part(settings.timing)),
      clock_(clock),
      modules_(clock.simulation().settings().pipelines.value_or(1)),
      burst_shift_(std::countr_zero(static_cast<unsigned>(part_.burst_bytes() / voxel_bytes))),
      schedulers_(1, DramScheduler(part_)),
      rounds_(modules_) {
  settings.require_burst_of(voxel_bytes);
  if (settings.trace.file.empty() || clock.simulation().adding_twins()) return;
  if (settings.trace.module >= modules_) {
    throw InputError("address_trace.module: {} is beyond the last, {}", settings.trace.module,
                     modules_ - 1);
  }
  trace_.emplace(settings.trace, clock.simulation().settings().trace.max_megabytes);
}

void DramModules::lay_out(Address size, const Mapping& mapping) {
  columns_.resize(round_up(size.x, modules_));
  for (std::size_t x = 0; x < columns_.size(); ++x)
    columns_[x] = mapping.column(static_cast<int>(x));
  row_words_ = std::ranges::max(columns_) + 1;
  slice_words_ = row_words_ * size.y;
  // Each volume starts a row of the DRAM.
  const std::int64_t page = std::int64_t{part_.page_bytes / part_.burst_bytes()} << burst_shift_;
  buffer_words_ = (slice_words_ * size.z + page - 1) / page * page;
}

DramClock DramModules::clock_at(sim::Cycle cycle) const {
  return static_cast<DramClock>((cycle * clock_.period() + part_.clock_ps - 1) / part_.clock_ps);
}

std::int64_t DramModules::word_of_row(const Access& access) const {
  const Address& start = access.row.start;
  return access.buffer * buffer_words_ + start.z * slice_words_ + start.y * row_words_;
}

DramClock DramModules::transfer(int module, std::int64_t burst, bool write, DramClock arrival) {
  if (trace_ && (module == trace_->module() || schedulers_.size() == 1)) {
    trace_->add(burst, write, arrival);
  }
  return schedulers_[module].access(burst, write, arrival);
}

inline DramClock DramModules::touch(Held& held, int module, std::int64_t word, bool write,
                                    DramClock arrival) {
  const std::int64_t burst = word >> burst_shift_;
  if (write) {
    const std::int64_t full = std::exchange(held.written, burst);
    return full == burst || full == kNone ? 0 : transfer(module, full, true, arrival);
  }
  if (std::exchange(held.read, burst) != burst) {
    held.read_ready = transfer(module, burst, false, arrival);
  }
  return held.read_ready;
}

void DramModules::part_ways() {
  schedulers_.resize(modules_, DramScheduler(schedulers_.front()));
  for (auto port = held_.begin(); port != held_.end(); port += modules_) {
    std::fill(port + 1, port + modules_, *port);
  }
}

// The commonest request, with nothing to decide but whether each module holds its burst.
DramClock DramModules::read_plain_row(Held* held, const Access& access,
                                      std::span<const std::uint16_t> modules, DramClock arrival) {
  const bool along_x = access.row.axis == 0;
  const std::int64_t step = access.row.axis == 1 ? row_words_ : slice_words_;
  const std::int64_t first = word_of_row(access);
  const int* columns = &columns_[access.row.start.x];
  const int shift = burst_shift_;
  DramScheduler* schedulers = schedulers_.data();
  DramClock done = 0;
  std::int64_t word = first + *columns;
  for (std::size_t lane = 0; lane < modules.size(); ++lane, word += step) {
    const std::int64_t burst = (along_x ? first + columns[lane] : word) >> shift;
    Held& own = held[modules[lane]];
    if (own.read != burst) {
      own.read = burst;
      own.read_ready = schedulers[modules[lane]].access(burst, false, arrival);
    }
    done = std::max(done, own.read_ready);
  }
  return done;
}

DramClock DramModules::serve_lanes(Held* held, const Access& access,
                                   std::span<const std::uint16_t> modules, int cycles,
                                   sim::Cycle now) {
  const Row& row = access.row;
  const std::int64_t first = word_of_row(access);
  const int* column = &columns_[row.start.x];
  const int column_step = row.axis == 0 ? 1 : 0;
  const std::int64_t word_step = row.axis == 0 ? 0 : row.axis == 1 ? row_words_ : slice_words_;
  const DramClock arrival = clock_at(now);
  DramClock done = 0;
  for (int lane = 0; lane < row.count; ++lane) {
    if (access.enabled != nullptr && access.enabled[lane] == 0) continue;
    const int module = modules[lane];
    // A module takes the voxels that conflict there one a cycle.
    const int round = cycles > 1 ? rounds_[module]++ : 0;
    done = std::max(
        done, touch(held[module], module, first + lane * word_step + column[lane * column_step],
                    access.write, round == 0 ? arrival : clock_at(now + round)));
  }
  if (cycles > 1) {
    for (const int module : modules) rounds_[module] = 0;
  }
  return done;
}

sim::Cycle DramModules::serve(int port, const Access& access,
                              std::span<const std::uint16_t> modules, int cycles, sim::Cycle now) {
  Held* held = &held_[static_cast<std::size_t>(port) * modules_];
  const Row& row = access.row;
  DramClock done = 0;
  if (schedulers_.size() == 1 && row.axis == 0 && row.count == modules_ && cycles == 1 &&
      access.enabled == nullptr && columns_[row.start.x] == columns_[row.start.x + row.count - 1]) {
    done =
        touch(*held, 0, word_of_row(access) + columns_[row.start.x], access.write, clock_at(now));
  } else if (row.count > 0) {
    if (std::ssize(schedulers_) < modules_) part_ways();
    const bool plain = !access.write && access.enabled == nullptr && cycles == 1 && !trace_;
    done = plain ? read_plain_row(held, access, modules, clock_at(now))
                 : serve_lanes(held, access, modules, cycles, now);
  }
  for (int module = 0; access.last && module < static_cast<int>(schedulers_.size()); ++module) {
    if (const std::int64_t gathered = std::exchange(held[module], {}).written; gathered != kNone) {
      done = std::max(done, transfer(module, gathered, true, clock_at(now + cycles - 1)));
    }
  }
  return (static_cast<sim::Cycle>(done) * part_.clock_ps + clock_.period() - 1) / clock_.period();
}

void DramModules::conclude(Statistics& stats) {
  if (trace_) trace_->close(clock_.simulation().context());
  if (std::ssize(schedulers_) < modules_) part_ways();
  std::vector<DramCounts> counts;
  for (DramScheduler& scheduler : schedulers_) {
    scheduler.refresh_until(clock_at(clock_.simulation().cycles()) - 1);
    counts.push_back(scheduler.counts());
  }
  const auto add = [&](const std::string& name, std::uint64_t DramCounts::*field,
                       const std::string& meaning) {
    const std::vector<std::int64_t> each = column_of(counts, field);
    const std::int64_t total = std::reduce(each.begin(), each.end());
    stats.add("memory." + name, total, "", meaning + ".");
    stats.add("memory.modules." + name, each, "", meaning + ", in each module.");
    return total;
  };
  std::int64_t bursts = add("row_hits", &DramCounts::row_hits, "Bursts that found their row open");
  bursts += add("row_misses", &DramCounts::row_misses, "Bursts that found their bank closed");
  bursts += add("row_conflicts", &DramCounts::row_conflicts, "Bursts that found another row open");
  add("refreshes", &DramCounts::refreshes, "Refreshes");
  stats.add("memory.bursts", bursts, "", "Reads and writes of the DRAM.");
  stats.add("memory.burst_bytes_per_second",
            static_cast<double>(bursts) * part_.burst_bytes() / stats.number("seconds"), "B/s",
            "Bandwidth on the data pins, with the parts of bursts that nobody wanted.");

  std::uint64_t busiest = 0;
  for (const DramCounts& module : counts) {
    const std::uint64_t own = module.row_hits + module.row_misses + module.row_conflicts;
    busiest = std::max(
        {busiest, own * std::max(part_.burst_clocks(), part_.ccd_s), module.opening_clocks});
  }
  stats.add("memory.dram_load",
            static_cast<double>(busiest) * part_.clock_ps * 1e-12 / stats.number("seconds"), "",
            "The share of the run that the busiest DRAM needs at least, to move its bursts or to "
            "open its rows.");
}

}  // namespace cubesim::memory
