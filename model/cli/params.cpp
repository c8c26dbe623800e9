#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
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

}  // namespace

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
  options.markdown ? print_markdown(shown) : print_plain(shown, prefix.empty());
}

}  // namespace cubesim::cli
