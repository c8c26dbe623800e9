#include "io/volumes/component_choice.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/volumes/stored_axes.hpp"

namespace cubesim::io {
namespace {

/// Such as "0 to 2 (velocity), 3 (density)".
std::string numbered_arrays(const std::vector<NamedArray>& arrays) {
  constexpr std::size_t kLongest = 400;
  std::string text;
  std::int64_t first = 0;
  for (const NamedArray& array : arrays) {
    if (text.size() > kLongest) return text + ", ...";
    text += fmt::format("{}{}", text.empty() ? "" : ", ", first);
    first += array.components;
    if (array.components > 1) text += fmt::format(" to {}", first - 1);
    text += fmt::format(" ({})", valid_utf8(array.name.substr(0, 40)));
  }
  return text;
}

}  // namespace

std::int64_t ComponentChoice::among(std::int64_t count, std::string_view what) {
  made_ = true;
  if (count < 1) throw InputError("it has {} {} a voxel", count, what);
  if (!asked_ && count > 1) {
    throw InputError(
        "it has {} {} a voxel, and a volume has one; pick it with --set volume.component=N, from 0 "
        "to {}",
        count, what, count - 1);
  }
  const auto index = parse_number<std::int64_t>(asked_.value_or("0"));
  if (index && *index >= 0 && *index < count) return *index;
  throw InputError("volume.component is {}, and {}", asked_.value_or(""),
                   count == 1 ? "it has only one value a voxel"
                              : fmt::format("its {} are numbered 0 to {}", what, count - 1));
}

ComponentChoice::Picked ComponentChoice::among(const std::vector<NamedArray>& arrays,
                                               std::vector<std::string>& warnings) {
  made_ = true;
  for (const NamedArray& array : arrays)
    count_components({{StoredAxis::kComponent, array.components}});
  const std::string all = numbered_arrays(arrays);
  if (!asked_) {
    const auto best = std::ranges::max_element(arrays, {}, [](const NamedArray& array) {
      return std::pair(array.components == 1, array.preferred);
    });
    if (arrays.size() == 1) return {0, among(best->components)};
    if (best->components > 1) {
      throw InputError("none of its arrays has one value a voxel; volume.component picks from {}",
                       all);
    }
    if (!best->preferred) {
      warnings.push_back(
          fmt::format("it has several arrays, and '{}' is taken; volume.component picks from {}",
                      valid_utf8(best->name.substr(0, 40)), all));
    }
    return {static_cast<std::size_t>(best - arrays.begin()), 0};
  }
  const auto number = parse_number<std::int64_t>(*asked_);
  std::int64_t first = 0;
  for (std::size_t index = 0; index < arrays.size(); ++index) {
    const NamedArray& array = arrays[index];
    if (number && *number >= first && *number < first + array.components) {
      return {index, *number - first};
    }
    first += array.components;
    if (number || array.name != *asked_) continue;
    if (array.components == 1) return {index, 0};
    throw InputError("volume.component is {}, which has {} components; give a number from {}",
                     *asked_, array.components, all);
  }
  throw InputError("volume.component is {}, and it has only {}", *asked_, all);
}

}  // namespace cubesim::io
