// The papers' experiments, run again.
#pragma once

#include "study/reproduce/experiment_log.hpp"

namespace cubesim::study {

params::Names experiment_names();

/// With no name, all. Writes results.csv, curves.csv, any pictures, and reproduce.json. Throws
/// InputError if a named one can do nothing without a data set.
std::vector<ExperimentLog::Row> reproduce(const std::string& name,
                                          const std::vector<std::string>& data,
                                          const std::filesystem::path& folder,
                                          const RunContext& context);

}  // namespace cubesim::study
