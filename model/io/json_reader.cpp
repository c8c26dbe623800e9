#include "io/json_reader.hpp"

#include <nlohmann/json.hpp>

#include "base/error.hpp"

namespace cubesim::io {
namespace {

constexpr int kDeepest = 16;

void flatten(const nlohmann::ordered_json& node, const std::string& name, Statistics& stats) {
  if (node.is_object()) {
    for (const auto& [key, inner] : node.items())
      flatten(inner, name.empty() ? key : fmt::format("{}.{}", name, key), stats);
  } else if (node.is_number_integer()) {
    stats.add(name, node.get<std::int64_t>(), "", "");
  } else if (node.is_number()) {
    stats.add(name, node.get<double>(), "", "");
  } else if (node.is_string()) {
    stats.add(name, node.get<std::string>(), "", "");
  } else if (node.is_array() && !node.empty() && node.front().is_number_integer()) {
    stats.add(name, node.get<std::vector<std::int64_t>>(), "", "");
  } else if (node.is_array()) {
    stats.add(name, node.get<std::vector<double>>(), "", "");
  }
}

}  // namespace

Statistics statistics_from_json(std::string_view text) {
  const auto shallow = [](int depth, auto /*event*/, const auto& /*parsed*/) {
    if (depth > kDeepest) throw InputError("it nests deeper than {} levels", kDeepest);
    return true;
  };
  try {
    const auto document = nlohmann::ordered_json::parse(text, shallow);
    if (!document.is_object()) throw InputError("it is not a JSON object");
    Statistics stats;
    flatten(document, "", stats);
    return stats;
  } catch (const nlohmann::json::exception& error) {
    throw InputError("not valid JSON: {}", error.what());
  }
}

}  // namespace cubesim::io
