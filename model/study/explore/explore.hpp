// `cubesim explore`, from a question to a folder of results.
#pragma once

#include "study/explore/answer.hpp"

namespace cubesim::study::explore {

/// Puts the job on the engine that the search uses, and measures the volume's cost.activity and
/// cost.visible, which that engine cannot.
Question prepared(Question question, const RunContext& context);

/// Writes results.csv and explore.json, and copies the chosen run to best/ or nearest/.
void write_results(const Search& search, const Answer& answer, const std::filesystem::path& folder);

}  // namespace cubesim::study::explore
