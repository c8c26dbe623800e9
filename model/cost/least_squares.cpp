#include "cost/least_squares.hpp"

#include <cmath>
#include <numeric>

namespace cubesim::cost {

// By modified Gram-Schmidt, with the values as a last column.
std::optional<std::vector<double>> least_squares(const std::vector<std::vector<double>>& rows,
                                                 const std::vector<double>& values) {
  using Column = std::vector<double>;
  if (rows.empty()) return std::nullopt;
  const std::size_t unknowns = rows.front().size();
  std::vector<Column> columns(unknowns);
  for (const std::vector<double>& row : rows) {
    for (std::size_t index = 0; index < unknowns; ++index) columns[index].push_back(row[index]);
  }
  columns.push_back(values);
  const auto dot = [](const Column& one, const Column& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
  };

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

}  // namespace cubesim::cost
