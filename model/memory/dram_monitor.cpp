#include "memory/dram_monitor.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace cubesim::memory {

DramMonitor::DramMonitor(const DramPart& part, const sim::Clock& clock, Decide decide)
    : part_(part),
      clock_(clock),
      decide_(std::move(decide)),
      banks_(part.banks),
      latest_(part.command_buses, {Command::kRefresh, 0, 0, -2}) {}

void DramMonitor::apply(const Issued& command) {
  switch (command.command) {
    case Command::kActivate:
      banks_[command.bank] = {command.row, "opening", command.at + part_.rcd};
      break;
    case Command::kRefresh:
      std::ranges::fill(banks_, Bank{DramDevice::kClosed, "refresh", command.at + part_.rfc});
      break;
    case Command::kRead:
    case Command::kWrite:
      latest_.back() = command;
      return;
    default:
      banks_[command.bank] = {DramDevice::kClosed, "closing", command.at + part_.rp};
  }
  if (command.command != Command::kAutoPrecharge) latest_.front() = command;
}

void DramMonitor::catch_up(DramClock clock) {
  next_decision_ = decide_(clock);
  present_ = std::max(present_, clock);
  std::ranges::stable_sort(log_, {}, &Issued::at);
  const auto later = std::ranges::upper_bound(log_, present_, {}, &Issued::at);
  std::for_each(log_.begin(), later, [this](const Issued& command) { apply(command); });
  log_.erase(log_.begin(), later);
}

DramClock DramMonitor::next_change() const {
  DramClock next = std::max(next_decision_, present_ + 1);
  if (!log_.empty()) next = std::min(next, log_.front().at);
  for (const Issued& command : latest_) {
    if (command.at == present_) next = present_ + 1;
  }
  for (const Bank& bank : banks_) {
    if (bank.settles > present_) next = std::min(next, bank.settles);
  }
  return next;
}

void DramMonitor::add_bus_probes(sim::ProbeList& probes, const std::string& prefix, int bus) {
  static constexpr std::array kNames = {"ACT", "PRE", "RD", "WR", "REF"};
  const Issued& latest = latest_[bus];
  // No wider than its three letters, which then fit into one clock on the screen.
  constexpr int kBits = 24;
  probes.add(
      prefix + "command", kBits,
      [this, &latest] {
        const char* name =
            latest.at == present_ ? kNames.at(static_cast<std::size_t>(latest.command)) : "";
        return sim::letters_of(name) >> (64 - kBits);
      },
      sim::Radix::kText);
  probes.add(prefix + "bank", 8, [&latest] { return latest.bank; });
}

void DramMonitor::add_probes(sim::ProbeList& probes) {
  const auto period = static_cast<sim::Picoseconds>(part_.clock_ps);
  probes.add_own_time([this, period] {
    catch_up(static_cast<DramClock>(clock_.time() / period));
    return static_cast<sim::Picoseconds>(next_change()) * period;
  });
  probes.enter_unit("dram");
  if (latest_.size() == 1) {
    add_bus_probes(probes, "", 0);
  } else {
    add_bus_probes(probes, "row_", 0);
    add_bus_probes(probes, "column_", 1);
  }
  for (std::size_t index = 0; index < banks_.size(); ++index) {
    const Bank& bank = banks_[index];
    probes.add(
        "bank_state_" + std::to_string(index), 64,
        [this, &bank] {
          if (present_ < bank.settles) return sim::letters_of(bank.passing);
          return sim::letters_of(bank.row == DramDevice::kClosed ? "closed" : "open");
        },
        sim::Radix::kText);
  }
  probes.enter_unit("dram.rows");
  for (std::size_t index = 0; index < banks_.size(); ++index) {
    probes.add("bank_row_" + std::to_string(index), 48,
               [&bank = banks_[index]]() -> sim::Probe::Reading {
                 if (bank.row == DramDevice::kClosed) return std::nullopt;
                 return bank.row;
               });
  }
}

}  // namespace cubesim::memory
