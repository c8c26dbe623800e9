// One `render` or `voxelize`, from the files that it names to a folder of results.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "study/render_run.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

struct Job {
  enum class Kind : std::uint8_t { kRender, kVoxelize };

  /// Refuses combinations of settings that cannot run, before any file is read.
  void check() const;
  /// The architecture, or "voxelizer".
  [[nodiscard]] std::string machine() const;
  /// What `pipelines` comes to for a volume of this size.
  [[nodiscard]] int pipelines(glm::ivec3 size) const;
  /// Whether its run has cycles.
  [[nodiscard]] bool is_timed() const;

  Kind kind = Kind::kRender;
  std::vector<std::string> inputs;
  std::optional<std::string> mesh;
  std::optional<std::string> clip;
  std::optional<std::string> into;
  std::optional<std::string> surface;  ///< --export.
  Settings settings;
  /// Can still stop the results from taking their names, by throwing.
  std::function<void()> before_commit = [] {};
};

struct Outcome {
  Statistics stats;
  std::vector<glm::ivec3> sizes;  ///< Of the volume, or of each that was made.
  int steps = 1;
  int frames = 1;
};

/// Also aims the job's camera.
std::unique_ptr<VolumeSource> open_input(Job& job, const RunContext& context);

/// In the space of the scan, if there is one.
Mesh read_mesh_for(const std::string& name, const Job& job, const std::optional<Placement>& scan,
                   const RunContext& context);

/// Resolves the job's settings. The folder changes only if all goes well.
Outcome run(Job& job, const std::filesystem::path& folder, const RunContext& context);

/// A rendering job's last picture, with nothing written.
Rendering draw(Job& job, const RunContext& context);

/// draw(), in a process of its own.
Rendering draw_in_child(const Job& job, const RunContext& context, std::string* config = nullptr);

}  // namespace cubesim::study
