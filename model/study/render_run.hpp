// One picture of one volume, on the architecture and the engine that the settings name.
#pragma once

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "scene/image.hpp"
#include "scene/volume.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

struct Rendering {
  Image image;
  Statistics stats;
};

/// Refuses combinations of settings that cannot run, before any file is read.
void check_render(const Settings& settings);

/// Fills in the settings that depend on the volume, so that they repeat the run as they stand.
Rendering render(const Volume& volume, Settings& settings, const RunContext& context);

}  // namespace cubesim::study
