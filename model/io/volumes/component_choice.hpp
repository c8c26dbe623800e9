// Which of a file's arrays, channels or components `volume.component` picks.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim::io {

/// One array of a file that may hold several.
struct NamedArray {
  std::string name;
  std::int64_t components = 1;
  bool preferred = false;  ///< The file marks it as its scalars.
};

class ComponentChoice {
 public:
  struct Picked {
    std::size_t array;
    std::int64_t component;
  };

  explicit ComponentChoice(std::optional<std::string> asked) : asked_(std::move(asked)) {}

  /// One of `count` components, which the format calls `what`. Throws InputError if there are
  /// several and the user has picked none, or if there is no such component.
  std::int64_t among(std::int64_t count, std::string_view what = "components");
  /// The components of all arrays are numbered in a row. By default it is the first preferred array
  /// of one component, or else the first of one component, with a warning if there are others.
  Picked among(const std::vector<NamedArray>& arrays, std::vector<std::string>& warnings);

  [[nodiscard]] bool given() const { return asked_.has_value(); }
  /// Whether a reader has asked.
  [[nodiscard]] bool made() const { return made_; }

 private:
  std::optional<std::string> asked_;
  bool made_ = false;
};

}  // namespace cubesim::io
