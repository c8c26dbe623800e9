// The renderer's latencies, in cycles from taking an entry to offering its result. None is
// published: they are ours.
#pragma once

namespace cubesim::cube4::renderer {

inline constexpr int kFetchLatency = 2;
inline constexpr int kSliceBufferLatency = 2;
inline constexpr int kInterpolatorLatency = 5;
inline constexpr int kShaderLatency = 16;
inline constexpr int kCutFilterLatency = 3;

}  // namespace cubesim::cube4::renderer
