#pragma once
namespace cubesim::cost {
inline constexpr const char* kChannelsUnit = "channels";
}
