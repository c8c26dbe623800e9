#include "scene/histogram.hpp"

#include <numeric>
#include <optional>
#include <vector>

namespace cubesim {
namespace {

constexpr std::size_t kMostSamples = std::size_t{1} << 18;

/// Running sums over the voxel codes, so that any span's count and mean are one subtraction.
class Histogram {
 public:
  explicit Histogram(const Volume& volume) : count_(kMaxVoxel + 2), sum_(kMaxVoxel + 2) {
    std::size_t step = volume.voxels.size() / kMostSamples + 1;
    // A step that shares a factor with the rows would keep hitting the same columns.
    while (std::gcd(step, volume.voxels.size()) != 1) ++step;
    for (std::size_t index = 0; index < volume.voxels.size(); index += step) {
      count_[volume.voxels[index] + 1] += 1;
    }
    for (int code = 0; code <= kMaxVoxel; ++code) {
      if (count_[code + 1] > 0) ++distinct_;
      sum_[code + 1] = sum_[code] + count_[code + 1] * code;
      count_[code + 1] += count_[code];
    }
  }

  [[nodiscard]] int distinct() const { return distinct_; }
  [[nodiscard]] double count(Span codes) const { return count_[codes.end] - count_[codes.begin]; }
  [[nodiscard]] double mean(Span codes) const {
    return count(codes) > 0 ? (sum_[codes.end] - sum_[codes.begin]) / count(codes) : codes.begin;
  }

  /// The code at or below which `share` of those in the span lie.
  [[nodiscard]] int quantile(Span codes, double share) const {
    int code = codes.begin;
    while (code + 1 < codes.end && count({codes.begin, code + 1}) < share * count(codes)) ++code;
    return code;
  }

  /// The first code of the upper class. A tie, across a gap in the data, is split in the middle.
  [[nodiscard]] int otsu(Span codes) const {
    double best = 0;
    Span ties = {codes.begin, codes.end - 1};
    for (int cut = codes.begin + 1; cut < codes.end; ++cut) {
      const Span below{codes.begin, cut};
      const Span above{cut, codes.end};
      const double gap = mean(above) - mean(below);
      const double variance = count(below) * count(above) * gap * gap;
      if (variance > best) ties = {cut, cut};
      if (variance == best && ties.end == cut - 1) ties.end = cut;
      best = std::max(best, variance);
    }
    return std::midpoint(ties.end, ties.begin);
  }

 private:
  std::vector<double> count_;
  std::vector<double> sum_;
  int distinct_ = 0;
};

/// Where a CT scan's air begins, if it has padding far below that. Resampling blends the two at
/// the rim, so that no gap gives the padding away, but air has its own value: -1000 in Hounsfield
/// units, and near 0 before they are rescaled.
std::optional<int> start_of_air(const Histogram& histogram, const ValueRange& range) {
  constexpr double kHighestPadding = -1400;
  constexpr double kNoise = 100;
  const auto code = [&](double value) {
    return static_cast<int>(std::clamp<double>(range.voxel_of(value), 0, kMaxVoxel));
  };
  if (range.low > kHighestPadding) return std::nullopt;
  for (const double air : {-1000.0, 0.0}) {
    const Span band{code(air - kNoise), code(air + kNoise) + 1};
    const Span rest{band.begin, kMaxVoxel + 1};
    const double padding = histogram.count({0, code(kHighestPadding) + 1});
    const double rim = histogram.count({0, band.begin}) - padding;
    // Signed data that is no CT has more just below the band than far below it.
    if (histogram.count(band) > histogram.count(rest) / 10 && padding > rim &&
        histogram.quantile(rest, 0.99) > code(air + 4 * kNoise)) {
      return histogram.quantile(band, 0.05);
    }
  }
  return std::nullopt;
}

/// The codes that are data, without outliers above or, below, a CT scanner's padding or a
/// negative fill value.
Span data_codes(const Histogram& histogram, const ValueRange& range) {
  const Span nonzero{1, kMaxVoxel + 1};
  if (histogram.count(nonzero) == 0) return {0, kMaxVoxel + 1};
  const int top = histogram.quantile(nonzero, 0.999);
  const int bottom = histogram.quantile(nonzero, 0.001);
  // Padding is one value far below the rest. So is the zero around a masked object, but only a
  // padded scan has its air, a great part of the voxels, at the very bottom of the rest.
  const Span lowest{bottom, bottom + (top - bottom) / 10 + 1};
  const bool padded = histogram.distinct() > 32 && bottom > top / 8 &&
                      histogram.count(lowest) > histogram.count(nonzero) / 5;
  const bool filled = range.low < 0 && histogram.distinct() > 8 && bottom > 3 * (top - bottom);
  return {padded || filled ? bottom : start_of_air(histogram, range).value_or(0), top + 1};
}

}  // namespace

Landmarks find_landmarks(const Volume& volume) {
  const Histogram histogram(volume);
  const Span codes = data_codes(histogram, volume.range);
  const int object = histogram.otsu(codes);
  const ValueRange& range = volume.range;
  return {range.value_of(histogram.mean({codes.begin, object})), range.value_of(object),
          range.value_of(histogram.otsu({object, codes.end})), range.value_of(codes.end - 1)};
}

}  // namespace cubesim
