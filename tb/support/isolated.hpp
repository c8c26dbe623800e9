// SystemC elaborates once a process, so each simulation runs in a child that reports back.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "sim/settings.hpp"

namespace cubesim::tb {

using Numbers = std::vector<double>;

struct Record {
  void add(const Statistics& stats);
  [[nodiscard]] double operator[](const std::string& name) const { return numbers.at(name).at(0); }

  std::map<std::string, Numbers> numbers;
  std::map<std::string, std::string> texts;
};

/// An exception in the child comes out here as a std::runtime_error with the same message.
Record isolated(const std::function<void(Record&)>& body);

/// Where --waves points, or empty.
std::string& wave_folder();

/// Settings for a testbench, with a waveform named after the test if --waves asks for one.
sim::Settings bench_settings(int pipelines, double stall_probability = 0);

}  // namespace cubesim::tb
