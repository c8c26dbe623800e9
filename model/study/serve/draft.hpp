// A cheap picture, for while the camera moves: a reduced volume on the quickest architecture.
#pragma once

#include "study/settings.hpp"

namespace cubesim::study {

/// Averaged down to at most 112 voxels a side.
Volume reduced_for_drafts(const Volume& volume, int threads);

/// Changes settings for `whole`, whose transfer function must be resolved, into ones that show
/// `reduced` in the same way.
void make_draft(Settings& settings, const Volume& whole, const Volume& reduced);

}  // namespace cubesim::study
