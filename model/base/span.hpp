// Half-open ranges of indices, and the integer arithmetic that goes with them.
#pragma once

#include <algorithm>

namespace cubesim {

struct Span {
  int begin = 0;
  int end = 0;

  [[nodiscard]] constexpr bool empty() const { return end <= begin; }
  [[nodiscard]] constexpr int size() const { return std::max(end - begin, 0); }
  [[nodiscard]] constexpr bool contains(int index) const { return begin <= index && index < end; }
  [[nodiscard]] constexpr Span shifted(int by) const { return {begin + by, end + by}; }
  constexpr bool operator==(const Span&) const = default;
};

constexpr Span intersect(Span a, Span b) {
  return {std::max(a.begin, b.begin), std::min(a.end, b.end)};
}

/// The smallest span that holds both.
constexpr Span hull(Span a, Span b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

// The next three take values that are not negative.
constexpr int divide_up(int value, int divisor) {
  return (value + divisor - 1) / divisor;
}

constexpr int round_up(int value, int multiple) {
  return divide_up(value, multiple) * multiple;
}

constexpr int round_down(int value, int multiple) {
  return value / multiple * multiple;
}

/// Zeroes the elements of `row` that are in `area` and not in `keep`.
template <class T>
void clear_except(T* row, Span area, Span keep) {
  if (keep.empty()) keep = {area.end, area.end};
  for (const Span part : {Span{area.begin, std::min(area.end, keep.begin)},
                          Span{std::max(area.begin, keep.end), area.end}}) {
    if (!part.empty()) std::fill(row + part.begin, row + part.end, T{});
  }
}

}  // namespace cubesim
