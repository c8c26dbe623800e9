#include "params/sweep_axes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "base/error.hpp"
#include "base/text.hpp"
#include "params/toml_document.hpp"

namespace cubesim::params {
namespace {

std::vector<std::string> split_outside_brackets(std::string_view text) {
  std::vector<std::string> pieces(1);
  int depth = 0;
  for (const char letter : text) {
    depth += letter == '[' ? 1 : letter == ']' ? -1 : 0;
    letter == ',' && depth == 0 ? static_cast<void>(pieces.emplace_back())
                                : pieces.back().push_back(letter);
  }
  return pieces;
}

void add_range(const std::string& text, std::vector<std::string>& values) {
  const std::vector<std::string> parts = split(text, ":");
  const bool geometric = parts.size() == 3 && parts[2].starts_with('x');
  const auto from = parse_number<double>(parts[0]);
  const auto to = parse_number<double>(parts[1]);
  const auto step =
      parts.size() == 2 ? 1 : parse_number<double>(parts[2].substr(geometric ? 1 : 0));
  if (parts.size() > 3 || !from || !to || !step || !std::isfinite(*from + *to + *step)) {
    throw InputError("'{}' is not FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR", text);
  }
  const double steps = *from == *to ? 0
                       : geometric  ? std::log(*to / *from) / std::log(*step)
                                    : (*to - *from) / *step;
  if (!std::isfinite(steps) || steps < 0 || (geometric && *step == 0))
    throw InputError("'{}' never gets from {} to {}", text, *from, *to);
  if (steps + static_cast<double>(values.size()) >= kMaxSweepPoints) {
    throw InputError("'{}' has more than {} values, which is the limit of a sweep", text,
                     kMaxSweepPoints);
  }
  // Twelve digits, so that 0.1 + 0.2 is 0.3.
  for (int count = 0; count <= steps + 1e-9; ++count) {
    const double value = geometric ? *from * std::pow(*step, count) : *from + *step * count;
    values.push_back(
        fmt::format("{:.12g}", !geometric && std::abs(value) < 1e-9 * std::abs(*step) ? 0 : value));
  }
}

std::vector<std::string> values_in(const std::string& key, std::string_view text) {
  const bool names = key == kInputKey || key == kPresetKey;
  std::vector<std::string> values;
  for (const std::string& piece : split_outside_brackets(text)) {
    const std::string value(trim(piece));
    if (value.empty()) throw InputError("a value is missing");
    names || value.find(':') == std::string::npos ? values.push_back(value)
                                                  : add_range(value, values);
  }
  return values;
}

std::string text_of(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  std::ostringstream text;
  node.visit([&](const auto& value) { text << value; });
  return text.str();
}

class FileReader {
 public:
  explicit FileReader(const std::string& source) : source_(source) {}

  SweepFile read(const toml::table& document) {
    for (const auto& [name, node] : document) {
      if (name == "vary" && node.is_table()) {
        add_axes(*node.as_table(), "");
      } else if (name == "slurm" && node.is_table()) {
        add_slurm(*node.as_table());
      } else if (name == "command" && node.is_array()) {
        for (const toml::node& word : *node.as_array()) file_.command.push_back(text_of(word));
      } else {
        fail(node, fmt::format("'{}' is none of command = [...], [vary] and [slurm]", name.str()));
      }
    }
    for (auto& [place, axis] : axes_) file_.axes.push_back(std::move(axis));
    return file_;
  }

 private:
  [[noreturn]] void fail(const toml::node& node, const std::string& cause) const {
    throw InputError("{}:{}: {}", source_, node.source().begin.line, cause);
  }

  void add_axes(const toml::table& group, const std::string& prefix) {
    for (const auto& [name, node] : group) {
      const std::string key = prefix + std::string(name.str());
      if (node.is_table()) {
        add_axes(*node.as_table(), key + ".");
        continue;
      }
      Axis& axis = axes_[node.source().begin] = {key, {}};
      try {
        if (!node.is_array()) axis.values = values_in(key, text_of(node));
      } catch (const InputError& error) {
        fail(node, key + ": " + error.what());
      }
      if (!node.is_array()) continue;
      for (const toml::node& value : *node.as_array()) axis.values.push_back(text_of(value));
      if (axis.values.empty()) fail(node, key + ": the list is empty");
      if (std::ranges::count(axis.values, "") > 0) fail(node, key + ": a value is missing");
    }
  }

  void add_slurm(const toml::table& group) {
    for (const auto& [name, node] : group) {
      const auto* const key = std::ranges::find(kSlurmKeys, name.str(), &SlurmKey::name);
      if (key != kSlurmKeys.end() && node.is_value()) {
        file_.slurm.sbatch.push_back(key->sbatch + text_of(node));
      } else if (key != kSlurmKeys.end()) {
        fail(node, fmt::format("slurm.{} takes one value", name.str()));
      } else if (name == "sbatch" && node.is_array()) {
        for (const toml::node& word : *node.as_array()) file_.slurm.sbatch.push_back(text_of(word));
      } else if (name == "latency_wait" || name == "retry_time") {
        const double seconds = node.value_or(-1.0);
        if (std::isnan(seconds) || seconds < 0 || seconds > kLongestSlurmWait)
          fail(node, fmt::format("slurm.{} takes 0 to {} seconds", name.str(), kLongestSlurmWait));
        (name == "retry_time" ? file_.slurm.retry_time : file_.slurm.latency_wait) = seconds;
      } else {
        fail(node, fmt::format("slurm.{} is none of partition, account, qos, time, memory, "
                               "latency_wait, retry_time and sbatch = [\"--NAME=VALUE\", ...]",
                               name.str()));
      }
    }
  }

  const std::string& source_;
  SweepFile file_;
  std::map<toml::source_position, Axis> axes_;  ///< In the file's order.
};

}  // namespace

Axis parse_axis(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw InputError("--vary: expected KEY=A,B,... and found '{}'", text);
  const std::string key(trim(text.substr(0, equals)));
  try {
    return {key, values_in(key, text.substr(equals + 1))};
  } catch (const InputError& error) {
    throw InputError("--vary {}: {}", key, error.what());
  }
}

SweepFile parse_sweep_file(std::string_view document, const std::string& source) {
  return FileReader(source).read(parse_toml(document, source));
}

}  // namespace cubesim::params
