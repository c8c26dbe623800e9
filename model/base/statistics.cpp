#include "base/statistics.hpp"

#include <algorithm>
#include <stdexcept>

namespace cubesim {

void Statistics::append(const Statistics& more) {
  all_.insert(all_.end(), more.all_.begin(), more.all_.end());
}

bool Statistics::has(std::string_view name) const {
  return std::ranges::find(all_, name, &Statistic::name) != all_.end();
}

const Statistic::Value& Statistics::value(std::string_view name) const {
  const auto found = std::ranges::find(all_, name, &Statistic::name);
  if (found == all_.end()) throw std::out_of_range("no statistic " + std::string(name));
  return found->value;
}

double Statistics::number(std::string_view name) const {
  const Statistic::Value& found = value(name);
  if (const auto* count = std::get_if<std::int64_t>(&found)) return static_cast<double>(*count);
  return std::get<double>(found);
}

const std::string& Statistics::text(std::string_view name) const {
  return std::get<std::string>(value(name));
}

}  // namespace cubesim
