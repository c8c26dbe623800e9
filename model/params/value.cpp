#include "params/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cubesim::params {
namespace {

struct Spelling {
  std::string operator()(bool flag) const { return flag ? "true" : "false"; }
  std::string operator()(std::int64_t integer) const { return fmt::format("{}", integer); }
  std::string operator()(double real) const { return fmt::format("{}", real); }
  // Only names from a parameter's own list are stored, and those need no escapes.
  std::string operator()(const std::string& name) const { return fmt::format("\"{}\"", name); }
  std::string operator()(const List& list) const {
    return fmt::format("[{}]", fmt::join(list, ", "));
  }
  std::string operator()(const Points& points) const {
    if (points.empty()) return "[]";
    std::string text = "[\n";
    for (const List& point : points) text += fmt::format("  {},\n", (*this)(point));
    return text + "]";
  }
};

}  // namespace

std::string to_toml(const Value& value) {
  return std::visit(Spelling{}, value);
}

}  // namespace cubesim::params
