#include "memory/dram_part.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "base/error.hpp"

namespace cubesim::memory {
namespace {

constexpr std::array kParts = {"pc100", "pc133", "ddr4-3200", "hbm2", "hbm2-pc"};
constexpr std::array kClockPicoseconds = {10000, 7500, 625, 1000, 1000};
constexpr int kRequired = -1;
/// A precharge that came sooner after a read would cut an SDRAM's burst short.
constexpr int kOneBurst = -2;
constexpr double kMostClocks = 100000;

struct Figure {
  const char* name;
  int DramPart::*field;
  /// Of each named part, and last of a custom one that does not give it.
  std::array<int, kParts.size() + 1> values;
  params::Range range;
  const char* unit;
  const char* meaning;
};

// docs/memory.md says where each part's figures come from.
// clang-format off
const std::array kFigures = std::to_array<Figure>({
  {"bus_bits", &DramPart::bus_bits, {16, 16, 8, 128, 64, kRequired}, {8, 1024}, "bits", "Data pins of one module."},
  {"data_rate", &DramPart::data_rate, {1, 1, 2, 2, 2, 1}, {1, 16}, "", "Transfers in a clock."},
  {"burst", &DramPart::burst, {4, 4, 8, 4, 4, kRequired}, {1, 256}, "", "Transfers in a burst."},
  {"page_bytes", &DramPart::page_bytes, {512, 512, 1024, 2048, 1024, kRequired}, {1, 1 << 20}, "bytes", "Size of a row."},
  {"bank_groups", &DramPart::groups, {1, 1, 4, 4, 4, 1}, {1, 16}, "", "Groups that the banks are in."},
  {"banks", &DramPart::banks, {4, 4, 16, 16, 16, kRequired}, {1, 256}, "", "Banks of one module, in all groups together."},
  {"cl", &DramPart::cl, {2, 3, 22, 14, 14, kRequired}, {1, kMostClocks}, "clocks", "From a read to its data."},
  {"cwl", &DramPart::cwl, {0, 0, 16, 4, 4, 0}, {0, kMostClocks}, "clocks", "From a write to its data."},
  {"trcd", &DramPart::rcd, {2, 3, 22, 14, 14, kRequired}, {1, kMostClocks}, "clocks", "From opening a row to a read or a write."},
  {"trp", &DramPart::rp, {2, 3, 22, 14, 14, kRequired}, {1, kMostClocks}, "clocks", "From closing a row to opening one in that bank."},
  {"tras", &DramPart::ras, {5, 6, 52, 34, 34, kRequired}, {1, kMostClocks}, "clocks", "From opening a row to closing it."},
  {"trtp", &DramPart::rtp, {kOneBurst, kOneBurst, 12, 5, 5, 0}, {0, kMostClocks}, "clocks", "From a read to closing its row."},
  {"twr", &DramPart::wr, {2, 2, 24, 16, 16, 0}, {0, kMostClocks}, "clocks", "From a write's last data to closing its row."},
  {"turnaround", &DramPart::turnaround, {1, 1, 2, 2, 2, 1}, {0, kMostClocks}, "clocks", "From a read's last data to a write's first."},
  {"twtr_s", &DramPart::wtr_s, {0, 0, 4, 6, 6, 0}, {0, kMostClocks}, "clocks", "From a write's last data to a read."},
  {"twtr_l", &DramPart::wtr_l, {0, 0, 12, 8, 8, 0}, {0, kMostClocks}, "clocks", "The same within a bank group, if longer."},
  {"tccd_s", &DramPart::ccd_s, {0, 0, 4, 1, 2, 0}, {0, kMostClocks}, "clocks", "Between two reads or two writes, if longer than a burst."},
  {"tccd_l", &DramPart::ccd_l, {0, 0, 8, 2, 4, 0}, {0, kMostClocks}, "clocks", "The same within a bank group, if longer."},
  {"trrd_s", &DramPart::rrd_s, {2, 2, 4, 4, 4, 0}, {0, kMostClocks}, "clocks", "Between opening two rows."},
  {"trrd_l", &DramPart::rrd_l, {0, 0, 8, 6, 6, 0}, {0, kMostClocks}, "clocks", "The same within a bank group, if longer."},
  {"tfaw", &DramPart::faw, {0, 0, 34, 30, 16, 0}, {0, kMostClocks}, "clocks", "The window in which at most four rows open."},
  {"trfc", &DramPart::rfc, {7, 9, 560, 260, 260, kRequired}, {1, kMostClocks}, "clocks", "Length of a refresh."},
  {"trefi", &DramPart::refi, {1562, 2083, 12480, 3900, 3900, kRequired}, {1, 1e9}, "clocks", "Between refreshes."},
  {"command_buses", &DramPart::command_buses, {1, 1, 1, 1, 2, 1}, {1, 2}, "", "With two, a read or a write can share a clock with a command for a row."},
});

struct SupplyFigure {
  const char* name;
  double DramSupply::*field;
  std::array<double, kParts.size()> values;
  const char* unit;
  const char* meaning;
};

const std::array kSupplyFigures = std::to_array<SupplyFigure>({
  {"vdd", &DramSupply::vdd, {3.3, 3.3, 1.2, 1.2, 1.2}, "V", "The supply. A custom part gets an energy only with this and the six currents."},
  {"idd0", &DramSupply::idd0, {95, 115, 57, 65, 32.5}, "mA", "Current while one bank opens and closes as fast as it can."},
  {"idd2n", &DramSupply::idd2n, {35, 45, 37, 40, 20}, "mA", "Current at rest, with all banks closed."},
  {"idd3n", &DramSupply::idd3n, {35, 45, 52, 55, 27.5}, "mA", "Current at rest, with a row open."},
  {"idd4r", &DramSupply::idd4r, {120, 140, 168, 390, 195}, "mA", "Current while reading without a pause."},
  {"idd4w", &DramSupply::idd4w, {120, 140, 150, 500, 250}, "mA", "Current while writing without a pause."},
  {"idd5", &DramSupply::idd5, {190, 210, 250, 250, 125}, "mA", "Current during a refresh of all banks."},
});
// clang-format on

/// Each command's energy is what it takes above the current at rest, so none may take less.
void check(const DramSupply& supply) {
  for (const auto& [name, current] : {std::pair{"idd0", supply.idd0},
                                      {"idd4r", supply.idd4r},
                                      {"idd4w", supply.idd4w},
                                      {"idd5", supply.idd5}}) {
    if (current >= std::max(supply.idd2n, supply.idd3n)) continue;
    throw InputError(
        "dram.{}: {} mA is less than at rest, where dram.idd2n is {} and dram.idd3n is {}", name,
        current, supply.idd2n, supply.idd3n);
  }
}

void check(const DramPart& part) {
  for (const auto& [name, value] : {std::pair{"bus_bits", part.bus_bits},
                                    {"burst", part.burst},
                                    {"data_rate", part.data_rate},
                                    {"page_bytes", part.page_bytes},
                                    {"bank_groups", part.groups},
                                    {"banks", part.banks}}) {
    if (!std::has_single_bit(static_cast<unsigned>(value))) {
      throw InputError("dram.{}: {} is not a power of two", name, value);
    }
  }
  if (part.burst < part.data_rate) {
    throw InputError("dram.burst: {} transfers do not fill a clock at dram.data_rate {}",
                     part.burst, part.data_rate);
  }
  if (part.page_bytes < part.burst_bytes()) {
    throw InputError("dram.page_bytes: a row of {} does not hold a burst of {} bytes",
                     part.page_bytes, part.burst_bytes());
  }
  if (part.banks < part.groups) {
    throw InputError("dram.banks: {} do not fill {} bank groups", part.banks, part.groups);
  }
  if (part.ras < part.rcd) {
    throw InputError("dram.tras: a row cannot close after {} clocks if dram.trcd opens it in {}",
                     part.ras, part.rcd);
  }
  if (const int least = part.rfc + part.ras + part.rp; part.refi < least) {
    throw InputError(
        "dram.trefi: {} clocks leave no time to use a row between refreshes; dram.trfc, "
        "dram.tras and dram.trp add up to {}",
        part.refi, least);
  }
}

}  // namespace

DramSettings::DramSettings() {
  for (const Figure& figure : kFigures) given_[figure.name];
  for (const SupplyFigure& figure : kSupplyFigures) given_supply_[figure.name];
}

params::Names DramSettings::part_names() {
  params::Names names(kParts.begin(), kParts.end());
  names.emplace_back("custom");
  return names;
}

void DramSettings::bind(params::Table& table) {
  table.add("dram.tck", clock_ns_, {0.01, 1000}, "ns",
            "The DRAM's clock period. Auto, here and below: as memory.timing has it.");
  for (const Figure& figure : kFigures) {
    table.add(std::string("dram.") + figure.name, given_.at(figure.name), figure.range, figure.unit,
              figure.meaning);
  }
  for (const SupplyFigure& figure : kSupplyFigures) {
    table.add(std::string("dram.") + figure.name, given_supply_.at(figure.name), {0.001, 100000},
              figure.unit, figure.meaning);
  }
}

bool DramSettings::any_given() const {
  const auto is_given = [](const auto& each) { return each.second.has_value(); };
  return clock_ns_ || std::ranges::any_of(given_, is_given) ||
         std::ranges::any_of(given_supply_, is_given);
}

std::optional<DramSupply> DramSettings::supply(std::size_t part) const {
  DramSupply supply{};
  params::Names missing;
  for (const SupplyFigure& figure : kSupplyFigures) {
    const std::optional<double>& given = given_supply_.at(figure.name);
    if (given || part < kParts.size()) {
      supply.*figure.field = given ? *given : figure.values[part];
    } else {
      missing.push_back(std::string("dram.") + figure.name);
    }
  }
  if (missing.size() == kSupplyFigures.size()) return std::nullopt;
  if (!missing.empty()) {
    throw InputError("memory.timing: for its energy a custom part also needs {}",
                     fmt::join(missing, ", "));
  }
  check(supply);
  return supply;
}

DramPart DramSettings::part(const std::string& name) const {
  const auto index = static_cast<std::size_t>(std::ranges::find(kParts, name) - kParts.begin());
  DramPart part{};
  std::string missing;
  if (clock_ns_) {
    part.clock_ps = static_cast<int>(std::lround(*clock_ns_ * 1000));
  } else if (index < kParts.size()) {
    part.clock_ps = kClockPicoseconds[index];
  } else {
    missing = ", dram.tck";
  }
  for (const Figure& figure : kFigures) {
    part.*figure.field = given_.at(figure.name).value_or(figure.values[index]);
    if (part.*figure.field == kRequired) missing += std::string(", dram.") + figure.name;
  }
  if (!missing.empty())
    throw InputError("memory.timing: a custom part needs {}", missing.substr(2));
  check(part);
  if (part.rtp == kOneBurst) part.rtp = part.burst_clocks();
  part.supply = supply(index);
  return part;
}

}  // namespace cubesim::memory
