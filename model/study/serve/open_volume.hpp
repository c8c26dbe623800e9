// A volume that stays in memory for a viewer, which asks for one picture after another.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reference/coverage.hpp"
#include "study/job.hpp"
#include "study/serve/object_space.hpp"

namespace cubesim::study {

struct ViewRequest {
  std::vector<std::string> assignments;
  // Each of these, if it is given, takes the place of parameters. The planes add to them.
  std::optional<ObjectCamera> camera;
  std::optional<std::vector<ObjectLight>> lights;
  std::vector<glm::dvec4> planes;
  bool draft = false;
};

struct ViewDescription {
  glm::ivec3 size;
  int steps;
  glm::dmat3 edges;
  ValueRange range;
  std::vector<std::int64_t> histogram;
  params::Points transfer;
  ObjectCamera camera;
  std::vector<ObjectLight> lights;
  std::vector<glm::dvec4> planes;
  params::Points slabs;  ///< The rest of cut.planes.
};

struct ViewPicture {
  Rendering rendering;
  reference::Coverage coverage;
  ObjectCamera camera;
  glm::dvec3 right;
  std::string config;  ///< From which `render` gives this picture. A draft has none.
  bool timed;
};

/// What the architecture cannot do is left out of a picture, with a warning to the context.
class OpenVolume {
 public:
  explicit OpenVolume(std::vector<std::string> inputs) : inputs_(std::move(inputs)) {}

  ViewDescription describe(const std::vector<std::string>& assignments, const RunContext& context);
  ViewPicture draw(const ViewRequest& request, const RunContext& context);

 private:
  /// Reads the files if need be, and resolves the camera's basis and the transfer function.
  Settings prepare(const std::vector<std::string>& assignments, const RunContext& context);
  [[nodiscard]] const Volume& volume(const Settings& settings) const {
    return source_->load(settings.input.time_step.value_or(0));
  }

  std::vector<std::string> inputs_;
  std::unique_ptr<VolumeSource> source_;
  std::string read_with_;  ///< The parameters that decided what was read.
  glm::dmat3 basis_{1};
  std::vector<std::string> read_warnings_;
  std::string resolved_with_;
  SceneSettings resolved_;
  std::optional<Volume> reduced_;
  int reduced_step_ = 0;
};

}  // namespace cubesim::study
