// Linear least squares, for the few coefficients of a cost model.
#pragma once

#include <optional>
#include <vector>

namespace cubesim::cost {

/// The x for which the products of `rows` with x are nearest to `values`. There is none if the rows
/// do not determine it.
std::optional<std::vector<double>> least_squares(const std::vector<std::vector<double>>& rows,
                                                 const std::vector<double>& values);

/// The same with no part of x below 0. If the rows do not determine it, this gives one of the best.
/// There must be a row.
std::vector<double> nonnegative_least_squares(const std::vector<std::vector<double>>& rows,
                                              const std::vector<double>& values);

}  // namespace cubesim::cost
