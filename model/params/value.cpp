#include "params/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>

namespace cubesim::params {
namespace {

struct Spelling {
  std::string operator()(bool flag) const { return flag ? "true" : "false"; }
  std::string operator()(std::int64_t integer) const { return fmt::format("{}", integer); }
  std::string operator()(double real) const { return fmt::format("{}", real); }
  std::string operator()(const std::string& name) const {
    std::string text = "\"";
    for (const char letter : name) {
      if (letter == '"' || letter == '\\') text += '\\';
      const auto code = static_cast<unsigned char>(letter);
      text += std::iscntrl(code) != 0 ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
    }
    return text + '"';
  }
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
