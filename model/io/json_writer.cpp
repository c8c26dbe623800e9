#include "io/json_writer.hpp"

#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace cubesim::io {
namespace {

using Json = nlohmann::ordered_json;

// A file's name need not be UTF-8, and must not cost the user the results.
std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string to_json(const Statistics& stats) {
  Json root;
  for (const Statistic& statistic : stats.all()) {
    Json* node = &root;
    for (const std::string& level : split(statistic.name, ".")) node = &(*node)[level];
    std::visit([node](const auto& value) { *node = value; }, statistic.value);
  }
  return dump(root);
}

std::string to_json(const VolumeInfo& info) {
  return dump({{"size", info.size},
               {"spacing", {info.spacing.x, info.spacing.y, info.spacing.z}},
               {"frames", info.frames},
               {"type", info.type},
               {"min", info.values.min},
               {"max", info.values.max},
               {"mean", info.values.mean()},
               {"not_finite", info.values.not_finite}});
}

std::string to_json(const Mesh& mesh) {
  const auto [low, high] = mesh.bounds();
  Json root = {{"triangles", mesh.triangles.size()},
               {"bounds", {{low.x, low.y, low.z}, {high.x, high.y, high.z}}}};
  if (!mesh.space.empty()) root["space"] = mesh.space;
  return dump(root);
}

}  // namespace cubesim::io
