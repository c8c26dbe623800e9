// What the hardware costs, for the parameters of a run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "study/machines.hpp"
#include "study/settings.hpp"
#include "synth/synthesize.hpp"

namespace cubesim::study {

struct Synthesis {
  synth::Design design;
  std::vector<synth::Estimate> estimates;
};

/// `name` is a unit, a machine, or empty for all machines. Throws InputError for any other, and
/// for parameters that the Verilog cannot take.
std::vector<synth::Design> designs_for(const std::string& name, const Settings& settings);

/// The machine that one of those designs is, or is a unit of.
const MachineType& machine_of(const synth::Design& design);

std::vector<Synthesis> synthesize(const std::vector<synth::Design>& designs,
                                  const std::optional<synth::CellLibrary>& library,
                                  const RunContext& context, Statistics& stats);

}  // namespace cubesim::study
