// The files of an exported testbench, but for its memory images.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "study/export/testbench.hpp"

namespace cubesim::study {

/// How an exported Makefile starts.
inline constexpr std::string_view kExportedMakefile = "# Written by `cubesim export`.";

/// The design, the testbench, its parameters and the Makefile, by their paths in the folder.
/// The design is that of --rtl-dir if there is one, and the testbench is always ours.
std::map<std::string, std::string> testbench_files(const Testbench& bench,
                                                   const Settings& settings);

}  // namespace cubesim::study
