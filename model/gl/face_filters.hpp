// The image filters of clip.filter.
#pragma once

#include "gl/canvas.hpp"

namespace cubesim::gl {

/// The grey, from 0 to 1, that a filter makes of the frame buffer's intensity.
Pixels filter_frame_buffer(Api& api, Rect rect, const ClipSettings& settings, HostWork& host);

}  // namespace cubesim::gl
