#include "io/sample_type.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <stdexcept>

#include "base/text.hpp"

namespace cubesim::io {
namespace {

template <class T>
bool parse_sample(std::string_view word, std::byte* place) {
  std::optional<T> sample = parse_number<T>(word);
  if (const std::optional<double> wide = sample ? std::nullopt : parse_number<double>(word)) {
    // Such as 3.0 for an integer, or a float's underflow.
    const bool fits = *wide >= static_cast<double>(std::numeric_limits<T>::lowest()) &&
                      *wide < static_cast<double>(std::numeric_limits<T>::max()) + 1;
    if (fits && (!std::is_integral_v<T> || *wide == std::floor(*wide)))
      sample = static_cast<T>(*wide);
  }
  if (sample) std::memcpy(place, &*sample, sizeof(T));
  return sample.has_value();
}

template <class T>
SampleType type_of(const char* name) {
  return {name, sizeof(T),
          [](const std::byte* samples, std::span<double> values) {
            for (std::size_t index = 0; index < values.size(); ++index) {
              T sample;
              std::memcpy(&sample, samples + index * sizeof(T), sizeof(T));
              values[index] = static_cast<double>(sample);
            }
          },
          parse_sample<T>};
}

/// IEEE 754's binary16, which no format writes as text.
SampleType half_type() {
  const auto decode = [](const std::byte* samples, std::span<double> values) {
    for (std::size_t index = 0; index < values.size(); ++index) {
      std::uint16_t bits = 0;
      std::memcpy(&bits, samples + index * sizeof bits, sizeof bits);
      const int exponent = bits >> 10 & 31;
      const int fraction = bits & 1023;
      double size = std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
      if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
      values[index] = bits >> 15 != 0 ? -size : size;
    }
  };
  return {"float16", 2, decode, [](std::string_view, std::byte*) { return false; }};
}

}  // namespace

const std::vector<SampleType>& sample_types() {
  static const std::vector<SampleType> all = {
      type_of<std::uint8_t>("uint8"),
      type_of<std::int8_t>("int8"),
      type_of<std::uint16_t>("uint16"),
      type_of<std::int16_t>("int16"),
      type_of<std::uint32_t>("uint32"),
      type_of<std::int32_t>("int32"),
      type_of<std::uint64_t>("uint64"),
      type_of<std::int64_t>("int64"),
      type_of<float>("float32"),
      type_of<double>("float64"),
      half_type(),
  };
  return all;
}

const SampleType& sample_type(std::string_view name) {
  const auto found = std::ranges::find(sample_types(), name, &SampleType::name);
  if (found == sample_types().end()) throw std::invalid_argument("no type " + std::string(name));
  return *found;
}

}  // namespace cubesim::io
