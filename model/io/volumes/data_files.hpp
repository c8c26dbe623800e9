// The data files that a header names, beside it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace cubesim::io {

/// Takes Windows' backslashes and its blindness to case.
std::filesystem::path file_beside(const std::filesystem::path& header, const std::string& name);

/// The files that a pattern with one %d, %3d or %03d gives for `first`, `first + step`, ... `last`.
std::vector<std::filesystem::path> numbered_beside(const std::filesystem::path& header,
                                                   const std::string& pattern, std::int64_t first,
                                                   std::int64_t last, std::int64_t step);

/// The text of each in turn. Errors name the file.
std::string read_texts(const std::vector<std::filesystem::path>& paths);

}  // namespace cubesim::io
