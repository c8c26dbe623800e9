// A graphics card and its host, as rates. Time for the OpenGL paths is an estimate from these and
// from counted work: nothing about it is simulated.
#pragma once

#include "gl/pipeline/counts.hpp"
#include "params/table.hpp"

namespace cubesim::gl {

/// The defaults are our own round figures for a PC of 2004.
struct Device {
  double vertices = 200e6;
  double fragments = 2.5e9;
  double texels = 20e9;
  double bus_bytes = 2e9;
  double read_back_bytes = 500e6;
  double read_back_seconds = 50e-6;
  double host_samples = 100e6;
  double host_cells = 50e6;
  double texture_megabytes = 256;
  double host_operations = 1e9;

  void bind(params::Table& table);
  /// Everything under `estimate`.
  void estimate(const Counts& card, const HostWork& host, int frames, Statistics& stats) const;
};

}  // namespace cubesim::gl
