// The parameter table. A layer binds each field of its settings to a key in one line; defaults,
// validation, TOML, `--set` and `cubesim params` all follow from that line.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "params/value.hpp"

namespace cubesim::params {

struct Range {
  double min = -std::numeric_limits<double>::max();
  double max = std::numeric_limits<double>::max();
};

using Names = std::vector<std::string>;

/// A function that the user names, or gives as control points in rising order of their first
/// column. The other columns lie between 0 and 1.
struct Curve {
  std::string name;  ///< Empty when there are points.
  Points points;
};

struct Parameter {
  std::string key;
  std::string unit;
  std::string range;  ///< In words.
  std::string meaning;
  std::function<Value()> get;
  std::function<void(const Value&)> set;  ///< Throws InputError with the cause alone.
};

/// Refers to the fields that it is given, which must outlive it. A field's default is the value
/// it starts with. An optional field reads "auto" while it is empty.
class Table {
 public:
  using Text = const std::string&;

  void add(Parameter parameter) { all_.push_back(std::move(parameter)); }
  void add(Text key, bool& field, Text meaning);
  void add(Text key, int& field, Range range, Text unit, Text meaning);
  void add(Text key, double& field, Range range, Text unit, Text meaning);
  void add(Text key, std::optional<int>& field, Range range, Text unit, Text meaning);
  void add(Text key, std::optional<double>& field, Range range, Text unit, Text meaning);
  void add(Text key, std::array<int, 3>& field, Range range, Text unit, Text meaning);
  void add(Text key, std::array<double, 3>& field, Range range, Text unit, Text meaning);
  void add(Text key, std::optional<std::array<double, 3>>& field, Text unit, Text meaning);
  void add(Text key, int& field, const std::vector<int>& choices, Text meaning);
  void add(Text key, std::string& field, const Names& choices, Text meaning);
  void add(Text key, Curve& field, const Names& names, const Names& columns, Text meaning);
  void add(Text key, List& field, Text unit, Text meaning);
  /// Any number of lists of numbers. `check` throws InputError for a bad one.
  void add(Text key, Points& field, void (*check)(const List&), Text range, Text meaning);

  /// `choices` are the enumerators' names, in order.
  template <class Enum>
  requires std::is_enum_v<Enum>
  void add(Text key, Enum& field, const Names& choices, Text meaning) {
    add_choice(
        key, choices, meaning, [&field] { return static_cast<std::size_t>(field); },
        [&field](std::size_t index) { field = static_cast<Enum>(index); });
  }

  /// Throws InputError for a bad value or an unknown key, suggesting the nearest.
  void set(std::string_view key, const Value& value) const;
  [[nodiscard]] const Parameter& find(std::string_view key) const;
  [[nodiscard]] const std::vector<Parameter>& all() const { return all_; }

 private:
  void add_choice(Text key, const Names& choices, Text meaning,
                  const std::function<std::size_t()>& get,
                  const std::function<void(std::size_t)>& set);

  std::vector<Parameter> all_;
};

}  // namespace cubesim::params
