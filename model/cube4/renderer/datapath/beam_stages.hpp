// The renderer's arithmetic, a beam at a time. A result's rows must be set before the call, with
// room for a vector beyond its lanes.
#pragma once

#include "base/buffer.hpp"
#include "cube4/datapath/items.hpp"
#include "cube4/renderer/datapath/items.hpp"

namespace cubesim::cube4::renderer {

/// The gradient is the voxels' central differences, interpolated as the density is.
void interpolate(const Pass& pass, const Window& window, Samples& samples);
void shade(const Pass& pass, const Samples& samples, Colours& colours);
/// Fades the layers that are cut by the least of the cuts' visibilities, and lays the mesh over the
/// scan. The result is layer 0. `distances` is unused without cuts. `scratch` is a row of lanes.
void cut_and_mix(const Pass& pass, const Colours& colours, Lanes distances, std::uint16_t* scratch,
                 Colours& mixed);
/// Joins layer 0 to the back of its rays. `rays` has a row for each channel of each scanline. An
/// x-ray's sum has its upper half in the green channel.
void composite(const Pass& pass, const Colours& colours, Rows& rays);

}  // namespace cubesim::cube4::renderer
