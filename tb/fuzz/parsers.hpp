// Each does nothing for a name that is not of its kind.
#pragma once

#include <string>

namespace cubesim::fuzz {

void parse_volume(const std::string& name, const std::string& content);
void parse_mesh(const std::string& name, const std::string& content);

}  // namespace cubesim::fuzz
