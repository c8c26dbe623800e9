// What an earlier run left in a folder. Its files would pass for the next run's, so they go; but
// only those that its own results name.
#pragma once

#include <filesystem>
#include <optional>

#include "study/result_folder.hpp"

namespace cubesim::study {

/// Nothing if there are none, or if they are damaged.
std::optional<Statistics> stored_statistics(const std::filesystem::path& path);

void retire_earlier_pictures(ResultFolder& folder, const std::filesystem::path& path);
/// But for `input`, which the next run reads.
void retire_earlier_levels(ResultFolder& folder, const std::filesystem::path& path,
                           const std::filesystem::path& input);
void retire_earlier_comparison(ResultFolder& folder, const std::filesystem::path& path);

}  // namespace cubesim::study
