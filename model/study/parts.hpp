// The units and channels that have a parameter of their own.
#pragma once

#include <array>

namespace cubesim::study {

/// Those with a pipeline: Cube-3's, Cube-4's renderer's, and the voxelizer's.
inline constexpr std::array kPipelinedUnits = {
    "cfb",        "fast_bus",     "skewed_buffer", "trilin", "abc_shader",  "cone",
    "fetch",      "slice_buffer", "interpolator",  "shader", "cut_scanner", "cut_distance",
    "cut_filter", "scanner",      "distance_unit", "region", "density_lut", "write_back"};

/// As sim::channel_key() names them, and in the same order, with those of the second port and the
/// copier last.
inline constexpr std::array kChannels = {"sequencer",
                                         "controller_render_done",
                                         "cfb",
                                         "fast_bus",
                                         "skewed_buffer",
                                         "trilin",
                                         "abc_shader",
                                         "cone",
                                         "fetch",
                                         "slice_buffer",
                                         "interpolator",
                                         "shader",
                                         "cut_setup",
                                         "cut_setup_planes",
                                         "cut_scanner",
                                         "cut_distance",
                                         "cut_filter",
                                         "setup",
                                         "setup_planes",
                                         "scanner",
                                         "distance_unit",
                                         "region",
                                         "density_lut",
                                         "write_back",
                                         "controller_voxelize_done",
                                         "memory",
                                         "second_port",
                                         "controller_acquire_done",
                                         "copier",
                                         "controller_copy_read_done",
                                         "controller_copy_write_done"};

}  // namespace cubesim::study
