#include "scene/transfer_function.hpp"

#include <cmath>
#include <map>

#include "scene/histogram.hpp"

namespace cubesim {
namespace {

using params::List;
using params::Points;
using NamedCurves = std::map<std::string, Points (*)(const Landmarks&)>;

Points automatic(const Landmarks& at) {
  // Nearly opaque by the middle of the first edge, where the gradient makes the best normal.
  return {{std::lerp(at.background, at.object, 0.4), 0.88, 0.6, 0.48, 0},
          {at.object, 0.93, 0.69, 0.55, 0.85},
          {at.dense, 0.98, 0.82, 0.67, 0.9},
          {at.top, 1, 0.98, 0.92, 0.95}};
}

Points dense(const Landmarks& at) {
  return {{std::lerp(at.object, at.dense, 0.85), 0.85, 0.72, 0.55, 0},
          {std::lerp(at.dense, at.top, 0.15), 0.96, 0.92, 0.82, 0.8},
          {at.top, 1, 1, 1, 0.95}};
}

Points translucent(const Landmarks& at) {
  return {{std::lerp(at.background, at.object, 0.7), 0.2, 0.4, 0.9, 0},
          {at.object, 0.3, 0.6, 0.95, 0.01},
          {at.dense, 0.95, 0.6, 0.3, 0.02},
          {at.top, 1, 0.95, 0.8, 0.5}};
}

Points grey(const Landmarks& at) {
  return {{at.background, 0.2, 0.2, 0.2, 0}, {at.top, 1, 1, 1, 0.25}};
}

Points ct_bone(const Landmarks& /*unused*/) {
  return {{150, 0.8, 0.6, 0.45, 0}, {450, 0.95, 0.9, 0.8, 0.75}, {1200, 1, 1, 1, 0.9}};
}

Points ct_skin(const Landmarks& /*unused*/) {
  return {{-600, 0.8, 0.5, 0.4, 0}, {-200, 0.95, 0.72, 0.58, 0.8}, {400, 1, 0.95, 0.88, 0.9}};
}

const NamedCurves& named_functions() {
  static const NamedCurves all = {{"auto", automatic},          {"dense", dense},
                                  {"translucent", translucent}, {"grey", grey},
                                  {"ct-bone", ct_bone},         {"ct-skin", ct_skin}};
  return all;
}

const NamedCurves& named_gradients() {
  static const NamedCurves all = {{"none",
                                   [](const Landmarks&) {
                                     return Points{{0, 1}};
                                   }},
                                  {"edges", [](const Landmarks& at) {
                                     return Points{{0, 0}, {(at.top - at.background) / 4, 1}};
                                   }}};
  return all;
}

params::Names names_of(const NamedCurves& curves) {
  params::Names names;
  for (const auto& [name, make] : curves) names.push_back(name);
  return names;
}

/// The two control points around a value, and how far along it is.
struct Segment {
  Segment(const Points& points, double value) {
    const auto above = std::ranges::upper_bound(points, value, {}, [](auto& p) { return p[0]; });
    to = above == points.end() ? &points.back() : &*above;
    from = above == points.begin() ? to : &*std::prev(above);
    if (from != to) along = (value - (*from)[0]) / ((*to)[0] - (*from)[0]);
  }
  double operator[](std::size_t column) const {
    return (*from)[column] + ((*to)[column] - (*from)[column]) * along;
  }

  const List* from;
  const List* to;
  double along = 0;
};

}  // namespace

void TransferSettings::bind(params::Table& table) {
  table.add("transfer.function", function, names_of(named_functions()),
            {"value", "red", "green", "blue", "opacity"},
            "Colour and opacity over the value in the file's units. Opacity is for one voxel.");
  table.add("transfer.gradient", gradient, names_of(named_gradients()), {"magnitude", "factor"},
            "A factor on the opacity, over the gradient in the file's units a voxel.");
}

void TransferSettings::resolve(const Volume& volume) {
  if (!volume.has_voxels() || (function.name.empty() && gradient.name.empty())) return;
  const Landmarks landmarks = find_landmarks(volume);
  if (!function.name.empty()) function = {"", named_functions().at(function.name)(landmarks)};
  if (!gradient.name.empty()) gradient = {"", named_gradients().at(gradient.name)(landmarks)};
}

TransferFunction::TransferFunction(const TransferSettings& settings)
    : points_(settings.function.points), gradient_(settings.gradient.points) {
  // Without voxels a named curve has no scale. Whether it slopes still decides a table's size.
  if (!settings.gradient.name.empty())
    gradient_ = named_gradients().at(settings.gradient.name)({0, 1, 1, 1});
  for (const List& point : points_) peak_opacity_ = std::max(peak_opacity_, point[4]);
}

Material TransferFunction::at(double value) const {
  const Segment segment(points_, value);
  return {{segment[1], segment[2], segment[3]}, segment[4]};
}

double TransferFunction::gradient_factor(double magnitude) const {
  return Segment(gradient_, magnitude)[1];
}

double TransferFunction::last_gradient() const {
  return gradient_.size() > 1 ? std::max(gradient_.back()[0], 0.0) : 0;
}

}  // namespace cubesim
