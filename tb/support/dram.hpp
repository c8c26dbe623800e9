// DRAM parts for tests, and a checker of commands that shares no code with the model.
#pragma once

#include <string>
#include <vector>

#include "memory/metered_dram.hpp"

namespace cubesim::tb {

/// No two figures are alike, so that a rule with the wrong one fails. A burst takes 4 clocks.
inline constexpr const char* kOddPart =
    "memory.timing=custom dram.tck=1 dram.bus_bits=8 dram.data_rate=2 dram.burst=8 "
    "dram.page_bytes=64 dram.bank_groups=2 dram.banks=8 dram.cl=23 dram.cwl=13 dram.trcd=19 "
    "dram.trp=17 dram.tras=47 dram.trtp=11 dram.twr=29 dram.turnaround=2 dram.twtr_s=3 "
    "dram.twtr_l=14 dram.tccd_s=5 dram.tccd_l=9 dram.trrd_s=6 dram.trrd_l=8 dram.tfaw=41 "
    "dram.trfc=101 dram.trefi=997 ";

memory::DramPart part_from(const std::string& assignments);

/// The rules of a data sheet that these commands break.
int count_violations(const memory::DramPart& part, std::vector<memory::Issued> log);

}  // namespace cubesim::tb
