#include "cube4/host/filter.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "rtl/cube4_pkg.hpp"
#include "scene/density_volume.hpp"

namespace cubesim::cube4 {
namespace {

/// The least address that leads to an entry, from 0 to 1.
double first_address(const Filter& filter, int entry) {
  if (!filter.floating) return std::ldexp(entry, -filter.table_bits);
  const int mantissa_bits = filter.table_bits - kExponentBits;
  const int exponent = entry >> mantissa_bits;
  const double mantissa = std::ldexp(entry % (1 << mantissa_bits), -mantissa_bits);
  return std::ldexp(exponent == 0 ? mantissa : 1 + mantissa,
                    std::max(exponent, 1) - (1 << kExponentBits));
}

}  // namespace

Filter::Filter(const Settings& settings)
    : reach(settings.reach()),
      unit(std::sqrt(reach * reach - settings.thickness * settings.thickness / 4)),
      fraction_bits(settings.fraction_bits),
      point(std::max(fraction_bits, kOperandFractionBits)),
      core(static_cast<std::int32_t>(
          std::lround(std::ldexp(std::pow(settings.thickness / 2 / unit, 2), kSquareBits)))),
      floating(settings.table_addressing == TableAddressing::kFloating),
      table_bits(std::countr_zero(static_cast<unsigned>(settings.table_entries))),
      table(settings.table_entries) {
  const auto density = [&](int entry) {
    const double distance =
        unit * std::sqrt(first_address(*this, entry) + std::ldexp(core, -kSquareBits));
    return std::clamp((reach - distance) / settings.surface_width(), 0.0, 1.0);
  };
  // Halfway between an entry's two ends, for the least worst error.
  for (int entry = 0; entry < settings.table_entries; ++entry) {
    table[entry] = static_cast<std::int32_t>(
        std::lround(kMaxDensity * (density(entry) + density(entry + 1)) / 2));
  }
}

}  // namespace cubesim::cube4
