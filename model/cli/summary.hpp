// A run's statistics, for people.
#pragma once

#include <string>

#include "base/statistics.hpp"
#include "cli/options.hpp"

namespace cubesim::cli {

/// One line of a summary.
void print_row(const std::string& label, const std::string& text);

/// A count with commas between its thousands.
std::string grouped(double count);

/// Its pipelines, clock and memory.
std::string describe_machine(const study::Settings& settings);

std::string describe_controller(const memory::DramPolicy& policy);

/// To follow a count of module conflicts. Empty for ideal memory.
std::string and_row_conflicts(const Statistics& stats);

/// Bandwidth, and where there are any, the DRAM's figures and the ports' contention.
void print_memory(const Statistics& stats);

/// Its rows, its pins' time, its latency in this unit, and its energy.
void print_dram(const Statistics& stats, const std::string& unit);

/// Where each unit's cycles went, the bottleneck, and the parameters that limit the run.
void print_units(const Statistics& stats);

/// The check, the host's time, and where the files are. `files` are the command's own.
void print_ending(const Options& options, const Statistics& stats, const std::string& files);

/// Every statistic, with its unit and meaning.
void print_explained(const Statistics& stats);

}  // namespace cubesim::cli
