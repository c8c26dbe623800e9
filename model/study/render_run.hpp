// The frames of a volume or a series, on the architecture and the engine that the settings name.
#pragma once

#include <functional>
#include <optional>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "scene/image.hpp"
#include "scene/mesh.hpp"
#include "scene/volume_source.hpp"
#include "study/frame_log.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

struct RenderedSeries {
  glm::ivec3 size;
  FrameLog log;
  Statistics stats;
  std::optional<Image> rtl_difference;  ///< From the model's picture, for unchecked --rtl-dir.
};

struct Meshes {
  std::optional<Mesh> mixed;
  std::optional<Mesh> clip;
};

struct RenderedFrame {
  std::string suffix;  ///< For its files' names.
  const Scene& scene;
  const Image& image;  ///< Empty from the timing engine.
};

/// Gets each frame as it is drawn.
using FrameCallback = std::function<void(const RenderedFrame&)>;

/// Fills in the settings that depend on the volume, so that they repeat the run as they stand.
RenderedSeries render(VolumeSource& source, Meshes meshes, Settings& settings,
                      const RunContext& context, const FrameCallback& on_frame);

struct Rendering {
  Image image;
  Statistics stats;
};

// The same, with the last frame's picture.
Rendering render_last(VolumeSource& source, Meshes meshes, Settings& settings,
                      const RunContext& context);
Rendering render(const Volume& volume, Settings& settings, const RunContext& context);

}  // namespace cubesim::study
