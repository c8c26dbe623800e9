// The little that we need to know of a Liberty file ourselves.
#pragma once

#include <filesystem>
#include <string>

namespace cubesim::synth {

/// The name of the library's first buffer. Throws InputError, naming the file, if it has none.
std::string find_buffer_cell(const std::filesystem::path& liberty);

}  // namespace cubesim::synth
