#include "cost/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cubesim::cost {
namespace {

using Column = std::vector<double>;

std::vector<Column> columns_of(const std::vector<std::vector<double>>& rows) {
  std::vector<Column> columns(rows.front().size());
  for (const std::vector<double>& row : rows) {
    for (std::size_t index = 0; index < columns.size(); ++index)
      columns[index].push_back(row[index]);
  }
  return columns;
}

double dot(const Column& one, const Column& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

}  // namespace

// By modified Gram-Schmidt, with the values as a last column.
std::optional<std::vector<double>> least_squares(const std::vector<std::vector<double>>& rows,
                                                 const std::vector<double>& values) {
  if (rows.empty()) return std::nullopt;
  std::vector<Column> columns = columns_of(rows);
  const std::size_t unknowns = columns.size();
  columns.push_back(values);

  std::vector<Column> upper(unknowns, Column(unknowns + 1));
  for (std::size_t index = 0; index <= unknowns; ++index) {
    Column& column = columns[index];
    const double before = std::sqrt(dot(column, column));
    for (std::size_t earlier = 0; earlier < index; ++earlier) {
      const double share = upper[earlier][index] = dot(columns[earlier], column);
      for (std::size_t row = 0; row < rows.size(); ++row)
        column[row] -= share * columns[earlier][row];
    }
    if (index == unknowns) break;
    constexpr double kIndependent = 1e-9;
    const double length = upper[index][index] = std::sqrt(dot(column, column));
    if (!(length > kIndependent * before)) return std::nullopt;
    for (double& value : column) value /= length;
  }

  std::vector<double> solution(unknowns);
  for (std::size_t index = unknowns; index-- > 0;) {
    double rest = upper[index][unknowns];
    for (std::size_t later = index + 1; later < unknowns; ++later)
      rest -= upper[index][later] * solution[later];
    solution[index] = rest / upper[index][index];
  }
  return solution;
}

// By coordinate descent, on the normal equations.
std::vector<double> nonnegative_least_squares(const std::vector<std::vector<double>>& rows,
                                              const std::vector<double>& values) {
  constexpr int kRounds = 100000;
  const std::vector<Column> columns = columns_of(rows);
  std::vector<Column> products;
  Column targets;
  for (const Column& column : columns) {
    Column& row = products.emplace_back();
    for (const Column& other : columns) row.push_back(dot(column, other));
    targets.push_back(dot(column, values));
  }

  std::vector<double> solution(columns.size());
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t index = 0; index < solution.size(); ++index) {
      if (products[index][index] == 0) continue;
      const double step =
          (targets[index] - dot(products[index], solution)) / products[index][index];
      solution[index] = std::max(solution[index] + step, 0.0);
    }
  }
  return solution;
}

}  // namespace cubesim::cost
