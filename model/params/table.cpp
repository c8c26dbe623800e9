#include "params/table.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "params/optional_parameters.hpp"

namespace cubesim::params {
namespace {

constexpr std::size_t kMaxPoints = 65536;

std::string describe(Range range) {
  if (range.min == Range{}.min && range.max == Range{}.max) return "any number";
  return fmt::format("{} to {}", range.min, range.max);
}

template <class T>
T checked(double number, Range range) {
  if (!std::isfinite(number)) throw InputError("{} is not a finite number", number);
  if (number < range.min || number > range.max) {
    throw InputError("{} is out of range: it takes {}", number, describe(range));
  }
  if (std::is_integral_v<T> && number != std::floor(number)) {
    throw InputError("{} is not a whole number", number);
  }
  return static_cast<T>(number);
}

template <class T>
T number_from(const Value& value, Range range) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    return checked<T>(static_cast<double>(*integer), range);
  }
  if (const auto* real = std::get_if<double>(&value)) return checked<T>(*real, range);
  if (std::holds_alternative<List>(value)) {
    throw InputError(
        "expected one number and found the list {}; decimals take a point, not a comma",
        to_toml(value));
  }
  throw InputError("expected a number and found {}", to_toml(value));
}

template <class T>
Value value_of(T number) {
  return std::conditional_t<std::is_integral_v<T>, std::int64_t, double>{number};
}

std::size_t choice_from(const Value& value, const Names& choices) {
  const auto* name = std::get_if<std::string>(&value);
  if (name == nullptr) {
    throw InputError("expected one of {} and found {}", fmt::join(choices, ", "), to_toml(value));
  }
  const auto found = std::ranges::find(choices, *name);
  if (found == choices.end()) {
    throw InputError("'{}' is not one of {}; did you mean '{}'?", *name, fmt::join(choices, ", "),
                     nearest(*name, choices));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

void check_points(const Points& points, const Names& columns) {
  if (points.empty() || points.size() > kMaxPoints) {
    throw InputError("it takes 1 to {} control points, not {}", kMaxPoints, points.size());
  }
  for (std::size_t row = 0; row < points.size(); ++row) {
    const List& point = points[row];
    if (point.size() != columns.size()) {
      throw InputError("point {} has {} numbers, and needs {}: [{}]", row + 1, point.size(),
                       columns.size(), fmt::join(columns, ", "));
    }
    for (std::size_t column = 0; column < point.size(); ++column) {
      try {
        checked<double>(point[column], column == 0 ? Range{} : Range{0, 1});
      } catch (const InputError& error) {
        throw InputError("point {}, {}: {}", row + 1, columns[column], error.what());
      }
    }
    if (row > 0 && point[0] < points[row - 1][0]) {
      throw InputError("point {} has {} {}, below the point before it; give them in rising order",
                       row + 1, columns[0], point[0]);
    }
  }
}

template <class T>
Parameter scalar(Table::Text key, T& field, Range range, Table::Text unit, Table::Text meaning) {
  return {key,
          unit,
          describe(range),
          meaning,
          [&field] { return value_of(field); },
          [&field, range](const Value& value) { field = number_from<T>(value, range); }};
}

/// Lets `given`, which gets and sets a field that has a value, be "auto" too.
template <class T>
Parameter auto_or(Parameter given, std::optional<T>& field) {
  const Value word = std::string("auto");
  given.range = "auto or " + given.range;
  given.get = [&field, word, get = given.get] { return field ? get() : word; };
  given.set = [&field, word, set = given.set](const Value& value) {
    value == word ? field.reset() : set(value);
  };
  return given;
}

template <class T>
Parameter automatic(Table::Text key, std::optional<T>& field, Range range, Table::Text unit,
                    Table::Text meaning) {
  return auto_or({key, unit, describe(range), meaning, [&field] { return value_of(*field); },
                  [&field, range](const Value& value) { field = number_from<T>(value, range); }},
                 field);
}

Range interval_from(const Value& value) {
  constexpr Range kEnds{-1e100, 1e100};
  const auto* list = std::get_if<List>(&value);
  if (list == nullptr || list->size() != 2) {
    throw InputError("expected two numbers, low,high, and found {}", to_toml(value));
  }
  const Range range{checked<double>((*list)[0], kEnds), checked<double>((*list)[1], kEnds)};
  if (range.max - range.min < 1 / kEnds.max) {
    throw InputError("the first number, {}, must be below the second, {}", range.min, range.max);
  }
  return range;
}

template <class T>
std::array<T, 3> triple_from(const Value& value, Range range) {
  const auto* list = std::get_if<List>(&value);
  if (list == nullptr || list->size() != 3) {
    throw InputError("expected three numbers, x,y,z, and found {}", to_toml(value));
  }
  return {checked<T>((*list)[0], range), checked<T>((*list)[1], range),
          checked<T>((*list)[2], range)};
}

template <class T>
Parameter triple(Table::Text key, std::array<T, 3>& field, Range range, Table::Text unit,
                 Table::Text meaning) {
  return {key,
          unit,
          "[x, y, z], each " + describe(range),
          meaning,
          [&field] { return List(field.begin(), field.end()); },
          [&field, range](const Value& value) { field = triple_from<T>(value, range); }};
}

}  // namespace

Parameter auto_triple(Table::Text key, std::optional<std::array<double, 3>>& field, Range range,
                      Table::Text unit, Table::Text meaning) {
  return auto_or(
      {key, unit, "[x, y, z], each " + describe(range), meaning,
       [&field] { return List(field->begin(), field->end()); },
       [&field, range](const Value& value) { field = triple_from<double>(value, range); }},
      field);
}

Parameter auto_interval(Table::Text key, std::optional<Range>& field, Table::Text unit,
                        Table::Text meaning) {
  return auto_or({key, unit, "[low, high]", meaning,
                  [&field] {
                    return List{field->min, field->max};
                  },
                  [&field](const Value& value) { field = interval_from(value); }},
                 field);
}

Parameter auto_selector(Table::Text key, std::optional<std::string>& field, Table::Text meaning) {
  const auto get = [&field] {
    const auto number = parse_number<std::int64_t>(*field);
    return number ? Value(*number) : Value(*field);
  };
  const auto set = [&field](const Value& value) {
    const auto* name = std::get_if<std::string>(&value);
    const auto needs_escape = [](unsigned char letter) {
      return letter == '"' || letter == '\\' || std::iscntrl(letter) != 0;
    };
    if (name != nullptr &&
        (std::ranges::any_of(*name, needs_escape) || valid_utf8(*name) != *name)) {
      throw InputError("a name with such characters cannot be stored; give its number");
    }
    field = name != nullptr ? *name : std::to_string(number_from<int>(value, {0, 999999}));
  };
  return auto_or({key, "", "a name or a number", meaning, get, set}, field);
}

void Table::add(Text key, bool& field, Text meaning) {
  all_.push_back({key, "", "true, false", meaning, [&field] { return field; },
                  [&field](const Value& value) {
                    const auto* flag = std::get_if<bool>(&value);
                    if (flag == nullptr) {
                      throw InputError("expected true or false and found {}", to_toml(value));
                    }
                    field = *flag;
                  }});
}

void Table::add(Text key, int& field, Range range, Text unit, Text meaning) {
  all_.push_back(scalar(key, field, range, unit, meaning));
}

void Table::add(Text key, double& field, Range range, Text unit, Text meaning) {
  all_.push_back(scalar(key, field, range, unit, meaning));
}

void Table::add(Text key, std::optional<int>& field, Range range, Text unit, Text meaning) {
  all_.push_back(automatic(key, field, range, unit, meaning));
}

void Table::add(Text key, std::optional<double>& field, Range range, Text unit, Text meaning) {
  all_.push_back(automatic(key, field, range, unit, meaning));
}

void Table::add(Text key, std::array<int, 3>& field, Range range, Text unit, Text meaning) {
  all_.push_back(triple(key, field, range, unit, meaning));
}

void Table::add(Text key, std::array<double, 3>& field, Range range, Text unit, Text meaning) {
  all_.push_back(triple(key, field, range, unit, meaning));
}

void Table::add(Text key, std::optional<std::array<double, 3>>& field, Text unit, Text meaning) {
  all_.push_back(auto_triple(key, field, {}, unit, meaning));
  all_.back().range = "auto or [x, y, z]";
}

void Table::add(Text key, int& field, const std::vector<int>& choices, Text meaning) {
  const std::string listed = fmt::format("{}", fmt::join(choices, ", "));
  all_.push_back({key, "", listed, meaning, [&field] { return value_of(field); },
                  [&field, choices, listed](const Value& value) {
                    const auto number = number_from<double>(value, {});
                    const auto found = std::ranges::find(choices, number);
                    if (found == choices.end()) {
                      throw InputError("{} is not one of {}", number, listed);
                    }
                    field = *found;
                  }});
}

void Table::add(Text key, std::string& field, const Names& choices, Text meaning) {
  all_.push_back(
      {key, "", fmt::format("{}", fmt::join(choices, ", ")), meaning, [&field] { return field; },
       [&field, choices](const Value& value) { field = choices[choice_from(value, choices)]; }});
}

void Table::add(Text key, Curve& field, const Names& names, const Names& columns, Text meaning) {
  all_.push_back(
      {key, "", fmt::format("{}, or [[{}], ...]", fmt::join(names, ", "), fmt::join(columns, ", ")),
       meaning, [&field] { return field.name.empty() ? Value(field.points) : Value(field.name); },
       [&field, names, columns](const Value& value) {
         if (const auto* points = std::get_if<Points>(&value)) {
           check_points(*points, columns);
           field = {"", *points};
         } else if (std::holds_alternative<List>(value)) {
           throw InputError("expected a list of points, [[{}], ...], and found {}",
                            fmt::join(columns, ", "), to_toml(value));
         } else {
           field = {names[choice_from(value, names)], {}};
         }
       }});
}

void Table::add(Text key, List& field, Text unit, Text meaning) {
  all_.push_back({key, unit, "a list of numbers", meaning, [&field] { return field; },
                  [&field](const Value& value) {
                    const auto* list = std::get_if<List>(&value);
                    const List numbers =
                        list != nullptr ? *list : List{number_from<double>(value, {})};
                    for (const double number : numbers) checked<double>(number, {});
                    field = numbers;
                  }});
}

void Table::add(Text key, Points& field, void (*check)(const List&), Text range, Text meaning) {
  const auto set = [&field, check, range](const Value& value) {
    Points rows;
    if (const auto* many = std::get_if<Points>(&value)) {
      rows = *many;
    } else if (const auto* one = std::get_if<List>(&value)) {
      if (!one->empty()) rows = {*one};
    } else {
      throw InputError("expected {} and found {}", range, to_toml(value));
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
      try {
        for (const double number : rows[row]) checked<double>(number, {});
        check(rows[row]);
      } catch (const InputError& error) {
        throw InputError("number {}: {}", row + 1, error.what());
      }
    }
    field = rows;
  };
  all_.push_back({key, "", range, meaning, [&field] { return field; }, set});
}

void Table::add_choice(Text key, const Names& choices, Text meaning,
                       const std::function<std::size_t()>& get,
                       const std::function<void(std::size_t)>& set) {
  all_.push_back({key, "", fmt::format("{}", fmt::join(choices, ", ")), meaning,
                  [choices, get] { return choices[get()]; },
                  [choices, set](const Value& value) { set(choice_from(value, choices)); }});
}

const Parameter& Table::find(std::string_view key) const {
  const auto found = std::ranges::find(all_, key, &Parameter::key);
  if (found != all_.end()) return *found;
  Names keys;
  for (const Parameter& parameter : all_) keys.push_back(parameter.key);
  throw InputError("unknown parameter '{}'; did you mean '{}'?", key, nearest(key, keys));
}

void Table::set(std::string_view key, const Value& value) const {
  const Parameter& parameter = find(key);
  try {
    parameter.set(value);
  } catch (const InputError& error) {
    throw InputError("{}: {}", key, error.what());
  }
}

}  // namespace cubesim::params
