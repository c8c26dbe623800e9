#include "scene/space.hpp"

#include "base/text.hpp"

namespace cubesim {

std::optional<glm::dvec3> signs_to_lps(const std::string& space) {
  const std::string name = lower_case(space);
  const auto is = [&](const char* letters, const char* words) {
    return name == letters || name.starts_with(words);  // NRRD's may end in -time.
  };
  if (is("lps", "left-posterior-superior") || name.starts_with("scanner-xyz")) return glm::dvec3(1);
  if (is("ras", "right-anterior-superior")) return glm::dvec3(-1, -1, 1);
  if (is("las", "left-anterior-superior")) return glm::dvec3(1, -1, 1);
  return std::nullopt;
}

bool is_left_handed(const std::string& space) {
  const glm::dvec3 signs = signs_to_lps(space).value_or(glm::dvec3(1));
  return signs.x * signs.y * signs.z < 0 || lower_case(space).starts_with("3d-left-handed");
}

}  // namespace cubesim
