// This folder's coefficients.json, which the build puts into the program.
#pragma once

#include <map>
#include <string>

namespace cubesim::cost {

const std::map<std::string, std::string>& shipped_files();

}  // namespace cubesim::cost
