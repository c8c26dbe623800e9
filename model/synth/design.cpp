#include "synth/design.hpp"

#include "base/text.hpp"

namespace cubesim::synth {

std::vector<std::string> write_sources(const std::string& folder,
                                       const io::ScratchFolder& scratch) {
  std::vector<std::string> names;
  for (const std::string& line : split(trim(embedded_sources().at(folder + "/files.f")), "\n")) {
    const std::filesystem::path path = (std::filesystem::path(folder) / line).lexically_normal();
    scratch.write(names.emplace_back(path.filename().string()),
                  embedded_sources().at(path.string()));
  }
  return names;
}

}  // namespace cubesim::synth
