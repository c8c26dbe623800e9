#include "cost/sram.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "cost/sram_terms.hpp"

namespace cubesim::cost {
namespace {

/// A figure's entry has the weight of each term, and then the power of the node.
double macro_figure(const SramFigure& figure, const SramModel::Numbers& numbers, double bits,
                    double width, const Technology& technology) {
  const std::vector<double>& entry = numbers.at(figure.name);
  const std::vector<double> terms = figure.terms_at(bits, width);
  return std::inner_product(terms.begin(), terms.end(), entry.begin(), 0.0) *
         figure.scale(technology.node_nm, entry.back(), technology.volts);
}

bool is_outside(const std::vector<double>& range, double value) {
  return value < range.front() || value > range.back();
}

void require_positive_figure(const SramFigure& figure, const SramModel::Numbers& numbers) {
  for (std::int64_t width = 1; width <= kWidestMacro; width *= 2) {
    for (std::int64_t bits = kLeastMacroWords * width; bits <= kLargestMacroBits; bits *= 2) {
      const double value =
          macro_figure(figure, numbers, static_cast<double>(bits), static_cast<double>(width), {});
      if (!std::isfinite(value) || value <= 0) {
        throw InputError("{} comes to {:.3g} for {} words of {} bits", figure.name, value,
                         bits / width, width);
      }
    }
  }
}

}  // namespace

SramModel::SramModel(Numbers numbers) : numbers_(std::move(numbers)) {
  const auto entry = [&](const char* name, std::size_t size) -> const std::vector<double>& {
    if (!numbers_.contains(name) || numbers_.at(name).size() != size)
      throw InputError("{} must be a list of {} numbers", name, size);
    return numbers_.at(name);
  };
  for (const char* name : {"bits", "word_bits", "node_nm"}) {
    const std::vector<double>& range = entry(name, 2);
    if (range.front() <= 0 || range.front() > range.back())
      throw InputError("{} must be the least and the greatest that were fitted", name);
  }
  for (const SramFigure& figure : sram_figures()) {
    entry(figure.name, figure.terms.size() + 1);
    require_positive_figure(figure, numbers_);
  }
}

SramCost SramModel::cost(std::int64_t words, std::int64_t width,
                         const Technology& technology) const {
  // Macros side by side make a wide word, and all work at once. Of the banks only one works.
  const auto all_width = static_cast<double>(width);
  const double slices = std::ceil(all_width / kWidestMacro);
  const double slice_width = all_width / slices;
  const double slice_bits = static_cast<double>(std::max(words, kLeastMacroWords)) * slice_width;
  const double banks = std::ceil(slice_bits / kLargestMacroBits);
  const auto of_a_macro = [&](std::size_t figure) {
    return macro_figure(sram_figures()[figure], numbers_, slice_bits / banks, slice_width,
                        technology);
  };
  // The wires to a bank grow with the root of the area. Across one bank they cost about a read.
  const double read = of_a_macro(1);
  const double wires = (std::sqrt(banks) - 1) * read;
  return {slices * banks * of_a_macro(0) * 1e-6, slices * (read + wires) * 1e-12,
          slices * (of_a_macro(2) + wires) * 1e-12, slices * banks * of_a_macro(3) * 1e-3,
          is_outside(numbers_.at("bits"), static_cast<double>(words) * all_width) ||
              is_outside(numbers_.at("word_bits"), all_width)};
}

bool SramModel::node_extrapolated(const Technology& technology) const {
  return is_outside(numbers_.at("node_nm"), technology.node_nm);
}

}  // namespace cubesim::cost
