#include "support/dram.hpp"

#include <algorithm>
#include <map>

#include "support/scenes.hpp"

namespace cubesim::tb {
namespace {

using memory::Command;
using memory::DramClock;
using memory::DramPart;
using memory::Issued;
using enum Command;

Command plain(const Issued& issued) {
  return issued.command == kAutoPrecharge ? kPrecharge : issued.command;
}

bool share_bus(const DramPart& part, const Issued& first, const Issued& second) {
  const auto moves_data = [](const Issued& each) {
    return each.command == kRead || each.command == kWrite;
  };
  if (first.command == kAutoPrecharge || second.command == kAutoPrecharge) return false;
  return part.command_buses == 1 || moves_data(first) == moves_data(second);
}

/// The least distance between two commands, as a data sheet gives it.
DramClock least_gap(const DramPart& part, const Issued& first, const Issued& second) {
  const bool bank = first.bank == second.bank;
  const bool group = first.bank % part.groups == second.bank % part.groups;
  const int burst = part.burst / part.data_rate;
  const auto pair = [&](Command a, Command b) { return plain(first) == a && plain(second) == b; };
  if (first.command == kRefresh) return part.rfc;
  if (pair(kActivate, kActivate)) return std::max(part.rrd_s, group ? part.rrd_l : 0);
  if (bank && (pair(kActivate, kRead) || pair(kActivate, kWrite))) return part.rcd;
  if (bank && pair(kActivate, kPrecharge)) return part.ras;
  if (pair(kPrecharge, kRefresh) || (bank && pair(kPrecharge, kActivate))) return part.rp;
  if (bank && pair(kRead, kPrecharge)) return part.rtp;
  if (bank && pair(kWrite, kPrecharge)) return part.cwl + burst + part.wr;
  if (pair(kRead, kRead) || pair(kWrite, kWrite))
    return std::max({burst, part.ccd_s, group ? part.ccd_l : 0});
  if (pair(kRead, kWrite)) return part.cl + burst + part.turnaround - part.cwl;
  if (pair(kWrite, kRead)) return part.cwl + burst + std::max(part.wtr_s, group ? part.wtr_l : 0);
  return 0;
}

}  // namespace

DramPart part_from(const std::string& assignments) {
  const memory::Settings settings = settings_with(assignments).memory;
  return settings.dram.part(settings.timing);
}

int count_violations(const DramPart& part, std::vector<Issued> log) {
  std::ranges::stable_sort(log, {}, &Issued::at);
  const int reach = std::max(part.rfc, part.cl + part.cwl + part.burst + part.wr + part.ras);
  int violations = 0;
  std::map<int, std::int64_t> open;
  std::vector<DramClock> activations;
  for (std::size_t index = 0; index < log.size(); ++index) {
    const auto& [command, bank, row, at] = log[index];
    for (std::size_t before = index - 1; before < index && at - log[before].at <= reach; --before) {
      violations += at - log[before].at <
                    std::max<DramClock>(least_gap(part, log[before], log[index]),
                                        share_bus(part, log[before], log[index]) ? 1 : 0);
    }
    if (command == kActivate) {
      violations += !open.emplace(bank, row).second;
      violations += activations.size() >= 4 && at - activations[activations.size() - 4] < part.faw;
      activations.push_back(at);
    } else if (plain(log[index]) == kPrecharge) {
      violations += open.erase(bank) == 0;
    } else {
      violations += command == kRefresh ? !open.empty() : !open.contains(bank) || open[bank] != row;
    }
  }
  return violations;
}

}  // namespace cubesim::tb
