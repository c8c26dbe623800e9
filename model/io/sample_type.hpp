// The types that a file's samples can have.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim::io {

struct SampleType {
  std::string name;
  std::size_t bytes;
  /// Turns as many samples as there are values, in this computer's byte order, into values.
  void (*decode)(const std::byte* samples, std::span<double> values);
  /// Stores the sample that a word spells. False if it spells none of this type.
  bool (*parse)(std::string_view word, std::byte* sample);
};

const std::vector<SampleType>& sample_types();

/// `name` is one of the types' names, such as "uint8" or "float32".
const SampleType& sample_type(std::string_view name);

}  // namespace cubesim::io
