// One transfer function and one exposure for all steps of a series, so that it does not flicker.
#pragma once

#include "scene/scene.hpp"
#include "scene/volume_source.hpp"

namespace cubesim::study {

/// Resolves what is named or automatic from all time steps together.
void resolve_for_series(SceneSettings& settings, VolumeSource& source);

}  // namespace cubesim::study
