#include "memory/dram_modules.hpp"

#include <bit>
#include <utility>

#include "base/error.hpp"
#include "base/span.hpp"
#include "memory/dram_report.hpp"

namespace cubesim::memory {
namespace {

constexpr int kMaskBits = 64;

void require_module(const char* key, int module, int modules) {
  if (module >= modules)
    throw InputError("{}: {} is beyond the last, {}", key, module, modules - 1);
}

}  // namespace

DramModules::DramModules(const Settings& settings, const sim::Clock& clock, int voxel_bytes,
                         int grain)
    : part_(settings.dram.part(settings.timing)),
      layout_(layout_named(settings.layout)),
      clock_(clock),
      modules_(clock.simulation().settings().pipelines.value_or(1)),
      grain_(grain),
      burst_shift_(std::countr_zero(static_cast<unsigned>(part_.burst_bytes() / voxel_bytes))),
      mask_words_(divide_up(part_.burst_bytes() / voxel_bytes, kMaskBits)),
      rounds_(modules_) {
  settings.require_burst_of(voxel_bytes);
  DramPolicy policy = settings.policy;
  if (layout_.chooses_banks) policy.address_map = DramPolicy::kPlainAddressMap;
  schedulers_.push_back(Scheduler::make(part_, policy));
  if (clock.simulation().adding_twins()) return;

  const sim::TraceSettings& waveform = clock.simulation().settings().trace;
  if (!settings.trace.file.empty()) {
    require_module("address_trace.module", settings.trace.module, modules_);
    trace_.emplace(settings.trace, waveform.max_megabytes);
  }
  if (waveform.file.empty()) return;
  const int shown = settings.waveform_module;
  require_module("trace.module", shown, modules_);
  monitor_ = std::make_unique<DramMonitor>(part_, clock, [this, shown](DramClock until) {
    advance(shown, until + 1);
    return std::min(schedulers_[shown]->next_event(), schedulers_[shown]->dram().refresh_due());
  });
  part_ways();
  schedulers_[shown] = Scheduler::make(part_, policy, monitor_->log());
}

void DramModules::add_port() {
  tickets_.emplace_back();
  held_.resize(first_slot(static_cast<int>(tickets_.size()), false), kNone);
  wanted_masks_.resize(held_.size() * mask_words_);
}

void DramModules::lay_out(Address size, const Mapping& mapping) {
  addresses_ = {
      layout_,
      {size, modules_, grain_, burst_voxels(), burst_voxels() * part_.bursts_a_row(), part_.banks},
      mapping};
}

DramClock DramModules::clock_at(sim::Cycle cycle) const {
  return static_cast<DramClock>((cycle * clock_.period() + part_.clock_ps - 1) / part_.clock_ps);
}

sim::Cycle DramModules::cycle_at(DramClock clock) const {
  return (static_cast<sim::Cycle>(clock) * part_.clock_ps + clock_.period() - 1) / clock_.period();
}

std::size_t DramModules::first_slot(int port, bool write) const {
  return static_cast<std::size_t>(2 * port + (write ? 1 : 0)) * modules_;
}

inline void DramModules::send(int module, const Burst& burst) {
  if (trace_ && (module == trace_->module() || schedulers_.size() == 1)) [[unlikely]] {
    trace_->add(burst.number, burst.write, burst.arrival);
  }
  outcome_.include(schedulers_[module]->add(burst));
  started_ = true;
}

[[gnu::always_inline]] inline void DramModules::touch(std::size_t slot, int module,
                                                      std::int64_t address, bool write,
                                                      DramClock arrival) {
  const std::int64_t burst = address >> burst_shift_;
  std::uint64_t* masks = &wanted_masks_[slot * mask_words_];
  if (const std::int64_t before = std::exchange(held_[slot], burst); before != burst) {
    masks[0] = 0;
    if (mask_words_ > 1) std::fill_n(masks, mask_words_, 0);
    ++bursts_;
    if (!write || before != kNone) send(module, {write ? before : burst, arrival, tag_, write});
  }
  const auto voxel = static_cast<std::uint64_t>(address - (burst << burst_shift_));
  std::uint64_t& mask = masks[voxel / kMaskBits];
  wanted_ += ~mask >> voxel % kMaskBits & 1;
  mask |= std::uint64_t{1} << voxel % kMaskBits;
}

void DramModules::part_ways() {
  while (std::ssize(schedulers_) < modules_) schedulers_.push_back(schedulers_.front()->clone());
  for (std::size_t slot = 0; slot < held_.size(); ++slot) {
    const std::size_t first = slot - slot % modules_;
    if (slot == first) continue;
    held_[slot] = held_[first];
    std::copy_n(&wanted_masks_[first * mask_words_], mask_words_,
                &wanted_masks_[slot * mask_words_]);
  }
  for (Tickets& port : tickets_) {
    for (Scheduler::Outcome& ticket : port.open) ticket.pending *= modules_;
  }
  wanted_ *= modules_;
  bursts_ *= modules_;
}

void DramModules::serve_lanes(std::size_t first, const Access& access,
                              std::span<const std::uint16_t> modules, int cycles, sim::Cycle now) {
  const Row row = access.row;
  const std::int64_t* term = addresses_.terms(row.axis) + row.start[row.axis];
  const std::int64_t others = addresses_.sum_at(row.start, access.buffer) - *term;
  const DramClock arrival = clock_at(now);
  for (int lane = 0; lane < row.count; ++lane) {
    if (access.enabled != nullptr && access.enabled[lane] == 0) continue;
    const int module = modules[lane];
    // A module takes the voxels that conflict there one a cycle.
    const int round = cycles > 1 ? rounds_[module]++ : 0;
    touch(first + module, module,
          addresses_.address(others + term[std::ptrdiff_t{lane} * row.stride]), access.write,
          round == 0 ? arrival : clock_at(now + round));
  }
  if (cycles > 1) {
    for (const int module : modules) rounds_[module] = 0;
  }
}

void DramModules::release(int port, DramClock arrival) {
  for (int module = 0; module < std::ssize(schedulers_); ++module) {
    held_[first_slot(port, false) + module] = kNone;
    const std::int64_t gathered = std::exchange(held_[first_slot(port, true) + module], kNone);
    if (gathered == kNone) continue;
    send(module, {gathered, arrival, tag_, true});
    outcome_.include(schedulers_[module]->flush(arrival, tag_));
  }
}

sim::Cycle DramModules::serve(int port, const Access& access,
                              std::span<const std::uint16_t> modules, int cycles, sim::Cycle now) {
  if (monitor_) monitor_->catch_up(clock_at(now) - 1);
  Tickets& tickets = tickets_[port];
  tag_ = (tickets.closed + tickets.open.size()) << kPortBits | port;
  outcome_ = {};
  started_ = false;

  const Row& row = access.row;
  const std::size_t first = first_slot(port, access.write);
  const std::int64_t* along_x = addresses_.terms(0);
  if (schedulers_.size() == 1 && row.axis == 0 && row.count == modules_ && cycles == 1 &&
      access.enabled == nullptr &&
      along_x[row.start.x] == along_x[row.start.x + (row.count - 1) * row.stride]) {
    touch(first, 0, addresses_.address(addresses_.sum_at(row.start, access.buffer)), access.write,
          clock_at(now));
  } else if (row.count > 0) {
    if (std::ssize(schedulers_) < modules_) part_ways();
    serve_lanes(first, access, modules, cycles, now);
  }
  if (access.last) release(port, clock_at(now + cycles - 1));

  if (outcome_.pending == 0) return started_ ? cycle_at(outcome_.done) : 0;
  tickets.open.push_back(outcome_);
  next_decision_ = std::min(next_decision_, now + 1);
  return sim::kNever;
}

void DramModules::advance(int module, DramClock limit) {
  schedulers_[module]->advance(limit, completions_);
  for (const auto& [tag, entered, done] : completions_) {
    Tickets& tickets = tickets_[tag & ((1U << kPortBits) - 1)];
    tickets.open[(tag >> kPortBits) - tickets.closed].include({done, -1});
  }
  completions_.clear();
}

void DramModules::decide(sim::Cycle now) {
  const DramClock limit = clock_at(now);
  DramClock next = kNoClock;
  for (int module = 0; module < std::ssize(schedulers_); ++module) {
    DramClock own = schedulers_[module]->next_event();
    if (own < limit) {
      advance(module, limit);
      own = schedulers_[module]->next_event();
    }
    next = std::min(next, own);
  }
  // That is the first cycle whose bursts arrive too late to change what happens in that clock.
  next_decision_ = next == kNoClock
                       ? sim::kNever
                       : static_cast<sim::Cycle>(next) * part_.clock_ps / clock_.period() + 1;
}

std::optional<sim::Cycle> DramModules::take_decided(int port) {
  Tickets& tickets = tickets_[port];
  if (tickets.open.empty() || tickets.open.front().pending > 0) return std::nullopt;
  const DramClock done = tickets.open.front().done;
  tickets.open.pop_front();
  ++tickets.closed;
  return cycle_at(done);
}

void DramModules::add_probes(sim::ProbeList& probes) const {
  if (monitor_) monitor_->add_probes(probes);
}

void DramModules::conclude(Statistics& stats) {
  if (trace_) trace_->close(clock_.simulation().context());
  if (std::ssize(schedulers_) < modules_) part_ways();
  report_drams(schedulers_, clock_at(clock_.simulation().cycles()), stats);
  stats.add("memory.wanted_share",
            static_cast<double>(wanted_) /
                static_cast<double>(std::max<std::uint64_t>(bursts_, 1) << burst_shift_),
            "", "The share of the bursts' bytes that some request asked for.");
}

}  // namespace cubesim::memory
