// Tables for spreadsheets and data frames.
#pragma once

#include <string>
#include <vector>

#include "base/statistics.hpp"

namespace cubesim::io {

/// A column for each name that any row has, in the order in which they come. Lists are left out.
/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
std::string to_csv(const std::vector<Statistics>& rows);

}  // namespace cubesim::io
