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

struct Footage {
  glm::ivec3 size;
  FrameLog log;
  Statistics stats;
};

/// Gets each picture as it is drawn, with the name of its file.
using Projector = std::function<void(const std::string&, Image)>;

/// Fills in the settings that depend on the volume, so that they repeat the run as they stand.
Footage render(VolumeSource& source, std::optional<Mesh> mesh, Settings& settings,
               const RunContext& context, const Projector& show);

struct Rendering {
  Image image;
  Statistics stats;
};

/// The same for a volume in memory. The picture is the last frame's.
Rendering render(const Volume& volume, Settings& settings, const RunContext& context);

}  // namespace cubesim::study
