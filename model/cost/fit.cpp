#include "cost/fit.hpp"

#include "cost/least_squares.hpp"

namespace cubesim::cost {

namespace {

/// Each error is divided by its scale.
Terms fit_scaled(const std::vector<Observation>& observations, const std::vector<double>& scales) {
  Terms result = observations.front().terms;
  std::vector<std::vector<double>> rows;
  std::vector<double> values;
  for (const Observation& each : observations) {
    const double scale = scales[values.size()];
    std::vector<double>& row = rows.emplace_back();
    for (const auto& [name, unused] : result) row.push_back(each.terms.at(name) / scale);
    values.push_back(each.value / scale);
  }
  const std::vector<double> factors = nonnegative_least_squares(rows, values);
  auto factor = factors.begin();
  for (auto& [name, value] : result) value = *factor++;
  return result;
}

}  // namespace

// Errors that are relative to the measurements favour low estimates. So the later fits take them
// relative to the estimates of the fit before.
Terms fit_terms(const std::vector<Observation>& observations) {
  constexpr int kFits = 4;
  Terms factors;
  for (int fit = 0; fit < kFits; ++fit) {
    std::vector<double> scales;
    for (const auto& [terms, value, beside] : observations) {
      double estimate = 0;
      for (const auto& [name, factor] : factors) estimate += factor * terms.at(name);
      const double scale = beside + (estimate > 0 ? estimate : value);
      scales.push_back(scale > 0 ? scale : 1);
    }
    factors = fit_scaled(observations, scales);
  }
  return factors;
}

}  // namespace cubesim::cost
