// The figures of a run. A dot in a name is a level of nesting in stats.json.
#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cubesim {

struct Statistic {
  using Value = std::variant<std::int64_t, double, std::string, std::vector<std::int64_t>,
                             std::vector<double>>;
  std::string name;
  Value value;
  std::string unit;
  std::string meaning;
};

class Statistics {
 public:
  template <class T>
  void add(std::string name, const T& value, std::string unit, std::string meaning) {
    Statistic::Value stored;
    if constexpr (std::integral<T>) {
      stored = static_cast<std::int64_t>(value);
    } else if constexpr (std::floating_point<T>) {
      stored = static_cast<double>(value);
    } else if constexpr (std::convertible_to<T, std::string>) {
      stored = std::string(value);
    } else {
      stored = value;
    }
    all_.push_back({std::move(name), std::move(stored), std::move(unit), std::move(meaning)});
  }
  void append(const Statistics& more);

  [[nodiscard]] const std::vector<Statistic>& all() const { return all_; }
  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name) const;
  [[nodiscard]] const std::string& text(std::string_view name) const;

 private:
  [[nodiscard]] const Statistic::Value& value(std::string_view name) const;
  std::vector<Statistic> all_;
};

}  // namespace cubesim
