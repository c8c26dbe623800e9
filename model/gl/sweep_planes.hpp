// Textured sweep-planes: the card resamples, and the host does the rest of a ray caster's work.
#pragma once

#include "gl/canvas.hpp"

namespace cubesim::gl {

void draw_sweep_planes(const Canvas& canvas);

}  // namespace cubesim::gl
