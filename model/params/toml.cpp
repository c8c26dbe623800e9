#include "params/toml.hpp"

#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "params/toml_document.hpp"

namespace cubesim::params {
namespace {

// Rises when a stored configuration needs a migration to keep its meaning.
constexpr std::int64_t kSchemaVersion = 1;
constexpr std::string_view kSchemaKey = "schema_version";

double number_from(const toml::node& node) {
  if (const auto* integer = node.as_integer()) return static_cast<double>(integer->get());
  if (const auto* real = node.as_floating_point()) return real->get();
  throw InputError("a list may hold only numbers, or only lists of numbers");
}

List list_from(const toml::node& node) {
  const toml::array* array = node.as_array();
  if (array == nullptr) throw InputError("a list may hold only numbers, or only lists of numbers");
  List list;
  for (const toml::node& element : *array) list.push_back(number_from(element));
  return list;
}

Value value_from(const toml::node& node) {
  if (const auto* flag = node.as_boolean()) return flag->get();
  if (const auto* integer = node.as_integer()) return integer->get();
  if (const auto* real = node.as_floating_point()) return real->get();
  if (const auto* text = node.as_string()) return text->get();
  const toml::array* array = node.as_array();
  if (array == nullptr) throw InputError("expected a number, a name or a list");
  if (array->empty() || !array->front().is_array()) return list_from(node);
  Points points;
  for (const toml::node& row : *array) points.push_back(list_from(row));
  return points;
}

void set_from(const Table& table, const std::string& key, const toml::node& node) {
  const Parameter& parameter = table.find(key);
  try {
    parameter.set(value_from(node));
  } catch (const InputError& error) {
    throw InputError("{}: {}", key, error.what());
  }
}

void check_schema(const toml::node& node) {
  if (node.value<std::int64_t>() != kSchemaVersion) {
    throw InputError("this cubesim reads {} {}; the file may be from a newer one", kSchemaKey,
                     kSchemaVersion);
  }
}

void apply_group(const Table& table, const toml::table& group, const std::string& prefix,
                 const std::string& source) {
  for (const auto& [name, node] : group) {
    const std::string key = prefix + std::string(name.str());
    if (const toml::table* inner = node.as_table()) {
      apply_group(table, *inner, key + ".", source);
      continue;
    }
    try {
      key == kSchemaKey ? check_schema(node) : set_from(table, key, node);
    } catch (const InputError& error) {
      throw InputError("{}:{}: {}", source, node.source().begin.line, error.what());
    }
  }
}

std::optional<List> parse_bare_list(std::string_view text) {
  List list;
  for (const std::string& piece : split(text, ",x")) {
    const auto number = parse_number<double>(piece);
    if (!number) return std::nullopt;
    list.push_back(*number);
  }
  return list;
}

}  // namespace

void apply_toml(const Table& table, std::string_view document, const std::string& source) {
  apply_group(table, parse_toml(document, source), "", source);
}

void apply_assignment(const Table& table, std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw InputError("--set: expected KEY=VALUE and found '{}'", assignment);
  }
  const std::string key(trim(assignment.substr(0, equals)));
  const std::string text(trim(assignment.substr(equals + 1)));
  if (const auto list = parse_bare_list(text)) {
    table.set(key, list->size() == 1 ? Value(list->front()) : Value(*list));
    return;
  }
  if (line_of_deep_key(text)) {
    table.set(key, text);
    return;
  }
  try {
    set_from(table, key, *toml::parse("value = " + text).get("value"));
  } catch (const toml::parse_error& error) {
    if (text.starts_with('[')) {
      throw InputError("{}: not a valid list: {}", table.find(key).key, error.description());
    }
    table.set(key, text);
  }
}

std::string to_toml(const Table& table) {
  std::map<std::string, std::string> groups;  // Keys without a group sort first, as TOML needs.
  for (const Parameter& parameter : table.all()) {
    const std::size_t dot = parameter.key.rfind('.');
    groups[dot == std::string::npos ? "" : parameter.key.substr(0, dot)] +=
        fmt::format("{} = {}\n", parameter.key.substr(dot + 1), to_toml(parameter.get()));
  }
  std::string document = fmt::format("{} = {}\n", kSchemaKey, kSchemaVersion);
  for (const auto& [group, lines] : groups) {
    document += group.empty() ? lines : fmt::format("\n[{}]\n{}", group, lines);
  }
  return document;
}

}  // namespace cubesim::params
