#include "cost/fit.hpp"

#include <algorithm>
#include <numeric>

namespace cubesim::cost {

namespace {

/// Coordinate descent, on the normal equations. Each error is divided by its scale.
Terms fit_scaled(const std::vector<Observation>& observations, const std::vector<double>& scales) {
  constexpr int kRounds = 100000;
  Terms result = observations.front().terms;
  std::vector<std::vector<double>> columns;
  for (const auto& [name, unused] : result) {
    std::vector<double>& column = columns.emplace_back();
    for (const Observation& each : observations)
      column.push_back(each.terms.at(name) / scales[column.size()]);
  }
  std::vector<double> values;
  values.reserve(observations.size());
  for (const Observation& each : observations) values.push_back(each.value / scales[values.size()]);

  const auto dot = [](const std::vector<double>& one, const std::vector<double>& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
  };
  std::vector<std::vector<double>> products;
  std::vector<double> targets;
  for (const std::vector<double>& column : columns) {
    std::vector<double>& row = products.emplace_back();
    for (const std::vector<double>& other : columns) row.push_back(dot(column, other));
    targets.push_back(dot(column, values));
  }
  std::vector<double> factors(columns.size());
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t term = 0; term < factors.size(); ++term) {
      if (products[term][term] == 0) continue;
      const double step = (targets[term] - dot(products[term], factors)) / products[term][term];
      factors[term] = std::max(factors[term] + step, 0.0);
    }
  }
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
