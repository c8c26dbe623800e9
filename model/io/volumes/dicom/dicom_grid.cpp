#include "io/volumes/dicom/dicom_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"

namespace cubesim::io::dicom {
namespace {

/// A plane within so many steps of a layer is that layer. One missing slice moves some plane by a
/// third of a step or more.
constexpr double kSnap = 0.3;

/// The planes, along the line from the first to the last.
class Line {
 public:
  explicit Line(const std::vector<Plane>& planes)
      : planes_(planes), span_(from_first(planes.size() - 1)) {
    const glm::dvec3 normal = planes[0][0].normal();
    for (std::size_t plane = 0; plane < planes.size(); ++plane) {
      at_.push_back(glm::dot(from_first(plane), normal) / glm::dot(span_, normal) * length());
      if (plane > 0) gaps_.push_back(at_[plane] - at_[plane - 1]);
    }
  }

  [[nodiscard]] double length() const { return glm::length(span_); }
  [[nodiscard]] const std::vector<double>& gaps() const { return gaps_; }
  [[nodiscard]] std::string name(std::size_t plane) const { return name_of(planes_[plane][0]); }
  /// Where the planes lie, in the steps of a grid that has so many.
  [[nodiscard]] std::vector<double> places(double steps) const {
    std::vector<double> places = at_;
    for (double& place : places) place *= steps / length();
    return places;
  }

  /// The plane that is farthest from its given place on the line, and how far.
  [[nodiscard]] std::pair<std::size_t, double> farthest(const std::vector<double>& places) const {
    std::pair<std::size_t, double> worst{0, 0};
    for (std::size_t plane = 0; plane < places.size(); ++plane) {
      const double off = glm::distance(from_first(plane), span_ * (places[plane] / places.back()));
      if (off > worst.second) worst = {plane, off};
    }
    return worst;
  }

  [[nodiscard]] bool snaps_to(const std::vector<double>& places) const {
    return farthest(places).second <= kSnap * length() / places.back();
  }

  /// How far the rounding of positions to tenths or hundredths can have moved a plane.
  [[nodiscard]] double rounding() const {
    for (const double unit : {0.1, 0.01}) {
      const auto rounded = [&](const Plane& plane) {
        const glm::dvec3 units = position_of(plane[0]) / unit;
        return glm::distance(units, glm::round(units)) < 1e-3;
      };
      if (std::ranges::all_of(planes_, rounded)) return unit * std::sqrt(3);
    }
    return 0;
  }

  /// The mean of the gaps that are `gap`, give or take rounding.
  [[nodiscard]] double mean_near(double gap) const {
    std::vector<double> near = gaps_;
    std::erase_if(near, [&](double each) { return std::abs(each - gap) > 0.4 * gap; });
    return std::reduce(near.begin(), near.end()) / static_cast<double>(near.size());
  }

  [[nodiscard]] std::string oddest_gap(double usual) const {
    const auto oddest =
        std::ranges::max_element(gaps_, {}, [&](double gap) { return std::abs(gap - usual); });
    const std::size_t plane = oddest - gaps_.begin();
    return fmt::format("{} and {} are {:g} apart, where others are {:g}", name(plane),
                       name(plane + 1), *oddest, usual);
  }

  [[nodiscard]] Grid grid(const std::vector<double>& places) const {
    const double steps = std::round(places.back());
    Grid grid{span_ / steps, {}};
    std::size_t plane = 0;
    for (int layer = 0; layer < steps; ++layer) {
      while (places[plane + 1] <= layer) ++plane;
      grid.layers.push_back({plane, (layer - places[plane]) / (places[plane + 1] - places[plane])});
    }
    grid.layers.push_back({places.size() - 1});
    return grid;
  }

 private:
  [[nodiscard]] glm::dvec3 from_first(std::size_t plane) const {
    return position_of(planes_[plane][0]) - position_of(planes_[0][0]);
  }

  const std::vector<Plane>& planes_;
  glm::dvec3 span_;
  std::vector<double> at_;
  std::vector<double> gaps_;
};

Grid fit_uneven(const Line& line, std::vector<std::string>& warnings) {
  std::vector<double> gaps = line.gaps();
  std::ranges::sort(gaps);
  const double median = gaps[(gaps.size() - 1) / 2];
  const auto planes = static_cast<double>(gaps.size() + 1);
  if (const auto [plane, off] = line.farthest(line.places(1)); off > kSnap * median)
    throw InputError("its slices are not in line: {} lies {:g} to one side", line.name(plane), off);

  for (const double usual : {line.mean_near(gaps.front()), line.mean_near(median)}) {
    std::vector<double> places{0};
    for (const double gap : line.gaps())
      places.push_back(places.back() + std::max(std::round(gap / usual), 1.0));
    if (places.back() >= 2 * planes || !line.snaps_to(places)) continue;
    warnings.push_back(
        fmt::format("slices are missing, or unevenly spaced: {}; interpolating {} of the {} slices",
                    line.oddest_gap(usual), places.back() + 1 - planes, places.back() + 1));
    return line.grid(places);
  }
  const double steps = std::round(line.length() / median);
  const std::string uneven = "its slices are unevenly spaced: " + line.oddest_gap(median);
  if (steps >= 2 * planes)
    throw InputError("{}; most of the volume would have to be made up", uneven);
  warnings.push_back(fmt::format("{}; they are resampled to {} slices, {:g} apart", uneven,
                                 steps + 1, line.length() / steps));
  return line.grid(line.places(steps));
}

}  // namespace

Grid fit_grid(const std::vector<Plane>& planes, std::vector<std::string>& warnings) {
  if (planes.size() == 1) return {planes[0][0].normal() * planes[0][0].nominal_step, {{0}}};
  const Line line(planes);
  std::vector<double> places(planes.size());
  std::iota(places.begin(), places.end(), 0);
  if (!line.snaps_to(places)) return fit_uneven(line, warnings);
  const double step = line.length() / places.back();
  if (const auto [plane, off] = line.farthest(places);
      off > std::max(0.05 * step, line.rounding())) {
    warnings.push_back(
        fmt::format("its slices are taken as evenly spaced, {:g} apart, which moves {} by {:g}",
                    step, line.name(plane), off));
  }
  return line.grid(places);
}

}  // namespace cubesim::io::dicom
