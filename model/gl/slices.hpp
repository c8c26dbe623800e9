// Texture slicing: polygons through the volume, classified by a colour table and blended from back
// to front. They cannot be lit.
#pragma once

#include "gl/canvas.hpp"

namespace cubesim::gl {

/// From that one of three stacks of 2-D textures that is most square to the view.
void draw_object_aligned_slices(const Canvas& canvas);
/// From 3-D textures. `with_iso` false leaves iso.value out of the classification.
void draw_view_aligned_slices(const Canvas& canvas, const std::vector<Brick>& bricks,
                              bool with_iso = true);

}  // namespace cubesim::gl
