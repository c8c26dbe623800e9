#include "io/volumes/stated_grid.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

/// A metre is 0, and a millimetre -3.
std::optional<double> decade_of(const std::string& unit) {
  static const std::map<std::string, double> decades = {{"km", 3},
                                                        {"kilometer", 3},
                                                        {"m", 0},
                                                        {"meter", 0},
                                                        {"dm", -1},
                                                        {"cm", -2},
                                                        {"centimeter", -2},
                                                        {"mm", -3},
                                                        {"millimeter", -3},
                                                        {"um", -6},
                                                        {"micron", -6},
                                                        {"micrometer", -6},
                                                        {"nm", -9},
                                                        {"nanometer", -9},
                                                        {"angstrom", -10},
                                                        {"\xc3\x85", -10},
                                                        {"pm", -12},
                                                        {"in", std::log10(0.0254)},
                                                        {"inch", std::log10(0.0254)}};
  std::string name = replace_all(lower_case(trim(unit)), "metre", "meter");
  // The micro sign, the Greek letter, ImageJ's escape and Latin-1.
  for (const char* micro : {"\xc2\xb5", "\xce\xbc", "\\u00b5", "\xb5"})
    name = replace_all(name, micro, "u");
  if (name.size() > 3 && name.ends_with('s')) name.pop_back();
  const auto found = decades.find(name);
  return found == decades.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

Placement& StatedGrid::apply(VolumeFile& file) const {
  constexpr double kRounding = 1e-3;
  Placement placement{origin, directions, space};
  for (int axis = 0; axis < 3; ++axis) {
    file.set_spacing(axis, spacing[axis]);
    placement.axes[axis] *= spacing[axis] < 0 ? -file.spacing[axis] : file.spacing[axis];
    // Some writers put the spacing into the directions.
    if (const double length = glm::length(directions[axis]);
        length > 0 && std::abs(length - 1) > kRounding) {
      file.set_spacing(axis, file.spacing[axis] * length);
    }
  }
  return file.placement.emplace(placement);
}

glm::dvec3 unit_factors(const std::array<std::string, 3>& units,
                        std::vector<std::string>& warnings) {
  glm::dvec3 factors(1);
  const auto* first =
      std::ranges::find_if(units, [](const std::string& unit) { return !unit.empty(); });
  for (int axis = 0; axis < 3; ++axis) {
    if (units[axis].empty() || units[axis] == *first) continue;
    const std::optional<double> from = decade_of(units[axis]);
    const std::optional<double> to = decade_of(*first);
    if (from && to) {
      factors[axis] = std::pow(10.0, *from - *to);
    } else {
      warnings.push_back(fmt::format(
          "its unit in {}, '{}', cannot be converted to '{}', so the two are taken as equal; "
          "volume.spacing overrides that",
          "xyz"[axis], valid_utf8(units[axis]), valid_utf8(*first)));
    }
  }
  return factors;
}

}  // namespace cubesim::io
