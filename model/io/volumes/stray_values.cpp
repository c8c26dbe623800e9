#include "io/volumes/stray_values.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace cubesim::io {
namespace {

/// With fewer, the volume is a mask or has labels, whose distances mean nothing.
constexpr std::size_t kFewestValues = 10;
/// A stray lies this many times the data's span away from it. For a fill value in the volume's
/// first voxel, the second is enough.
constexpr double kStrayGap = 1000;
constexpr double kFillGap = 4;
constexpr double kLeastFill = 9999;

/// One value many times over, or several that are rare. Anything else is data of its own.
bool are_outliers(const ValueSummary& values, ValueRange beyond) {
  constexpr double kLeastStray = 999;  // Less may be an object on a background of rounding errors.
  const auto count = std::ranges::count_if(
      values.probes, [&](double value) { return beyond.low <= value && value <= beyond.high; });
  return std::min(std::abs(beyond.low), std::abs(beyond.high)) >= kLeastStray &&
         (beyond.low == beyond.high || 100 * count <= std::ssize(values.probes));
}

}  // namespace

std::optional<ValueRange> bounds_without_strays(const ValueSummary& values) {
  std::vector<double> all = values.probes;
  all.insert(all.end(), {values.min, values.max});
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (all.size() < kFewestValues) return std::nullopt;

  // The data is the middle of the distinct values, and all that can be reached from there.
  std::size_t low = all.size() / 4;
  std::size_t high = all.size() - 1 - low;
  const auto within = [&](double gap, double spans) {
    return gap <= spans * (all[high] - all[low]);
  };
  const bool corner_fill = values.first == values.max && values.max >= kLeastFill;
  while (true) {
    const double reach = corner_fill && high + 2 == all.size() ? kFillGap : kStrayGap;
    if (low > 0 && within(all[low] - all[low - 1], kStrayGap)) {
      --low;
    } else if (high + 1 < all.size() && within(all[high + 1] - all[high], reach)) {
      ++high;
    } else {
      break;
    }
  }
  const bool below = low > 0 && are_outliers(values, {all.front(), all[low - 1]});
  const bool above = high + 1 < all.size() && are_outliers(values, {all[high + 1], all.back()});
  if (!below && !above) return std::nullopt;
  // The probes may have missed the data's own ends.
  const double margin = kFillGap * (all[high] - all[low]);
  return ValueRange{below ? all[low] - margin : values.min,
                    above ? all[high] + margin : values.max};
}

}  // namespace cubesim::io
