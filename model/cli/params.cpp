#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/option_groups.hpp"
#include "params/presets.hpp"

namespace cubesim::cli {
namespace {

void print_plain(const std::vector<params::Parameter>& parameters, bool with_presets) {
  for (const params::Parameter& parameter : parameters) {
    fmt::print("{} = {}  ({}{}{})\n    {}\n", parameter.key, params::to_toml(parameter.get()),
               parameter.unit, parameter.unit.empty() ? "" : "; ", parameter.range,
               parameter.meaning);
  }
  if (!with_presets) return;
  fmt::print("\nPresets\n");
  for (const params::Preset& preset : params::presets()) {
    fmt::print("  {:<14}{}\n", preset.name, fmt::join(preset.assignments, " "));
  }
}

void print_markdown(const std::vector<params::Parameter>& parameters) {
  fmt::print("| key | default | unit | range | meaning |\n| --- | --- | --- | --- | --- |\n");
  for (const params::Parameter& parameter : parameters) {
    fmt::print("| `{}` | `{}` | {} | {} | {} |\n", parameter.key, params::to_toml(parameter.get()),
               parameter.unit, parameter.range, parameter.meaning);
  }
}

nlohmann::ordered_json value_as_json(const params::Parameter& parameter) {
  return std::visit([](const auto& value) { return nlohmann::ordered_json(value); },
                    parameter.get());
}

/// The values that each preset sets, by key.
nlohmann::ordered_json presets_as_json() {
  nlohmann::ordered_json all;
  for (const params::Preset& preset : params::presets()) {
    study::Settings settings;
    const params::Table table = settings.table();
    params::apply_preset(table, preset.name);
    for (const std::string& assignment : preset.assignments) {
      const std::string key = assignment.substr(0, assignment.find('='));
      all[preset.name][key] = value_as_json(table.find(key));
    }
  }
  return all;
}

void print_as_json(const std::vector<params::Parameter>& parameters) {
  study::Settings untouched;
  const params::Table defaults = untouched.table();
  nlohmann::ordered_json document = {{"schema_version", 1}};
  for (const params::Parameter& parameter : parameters) {
    document["parameters"][parameter.key] = {
        {"value", value_as_json(parameter)},
        {"default", value_as_json(defaults.find(parameter.key))},
        {"unit", parameter.unit},
        {"range", parameter.range},
        {"meaning", parameter.meaning}};
  }
  document["presets"] = presets_as_json();
  // A file's name need not be UTF-8.
  fmt::print("{}\n", document.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

void params_command(const Options& options) {
  study::Settings settings = settings_from(options);
  const params::Table table = settings.table();
  const std::string& prefix = options.input;
  std::vector<params::Parameter> shown;
  params::Names keys;
  for (const params::Parameter& parameter : table.all()) {
    keys.push_back(parameter.key);
    if (parameter.key.starts_with(prefix)) shown.push_back(parameter);
  }
  if (shown.empty()) {
    throw InputError("no parameter starts with '{}'; did you mean '{}'?", prefix,
                     nearest(prefix, keys));
  }
  if (options.json) {
    print_as_json(shown);
  } else if (options.markdown) {
    print_markdown(shown);
  } else {
    print_plain(shown, prefix.empty());
  }
}

}  // namespace

void declare_params(CommandLine& line) {
  Command command = line.add("params", "List the parameters: default, unit, range, meaning",
                             params_command, "  cubesim params view");
  command.word("PREFIX", command.options.input, "Only the keys that start with this");
  command.flag("--markdown", command.options.markdown, "Print a Markdown table");
  command.flag("--json", command.options.json, "Print JSON, with the presets")
      .excludes("--markdown");
  add_parameter_options(command);
}

}  // namespace cubesim::cli
