// Finds the factors of some terms from measurements.
#pragma once

#include <vector>

#include "cost/terms.hpp"

namespace cubesim::cost {

struct Observation {
  Terms terms;
  double value;
  double beside = 0;  ///< A known amount, which an error is measured against too.
};

/// By least squares of the relative error, with no factor below 0: a cost then never falls as a
/// term grows, however far it is extrapolated. The observations must have the same terms.
Terms fit_terms(const std::vector<Observation>& observations);

}  // namespace cubesim::cost
