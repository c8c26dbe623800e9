// A run's statistics, for people.
#pragma once

#include <string>

#include "base/statistics.hpp"

namespace cubesim::cli {

/// One line of a summary.
void print_row(const std::string& label, const std::string& text);

/// A count with commas between its thousands.
std::string grouped(double count);

/// Where each unit's cycles went, and the bottleneck.
void print_units(const Statistics& stats);

void print_host_time(const Statistics& stats);

/// Every statistic, with its unit and meaning.
void print_explained(const Statistics& stats);

}  // namespace cubesim::cli
