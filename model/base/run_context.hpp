// What the caller lends to an engine. None of it changes a result.
#pragma once

#include <functional>
#include <string>

namespace cubesim {

struct RunContext {
  int threads = 1;
  /// Takes the share of the work that is done, 0 to 1. Any thread may call it.
  std::function<void(double)> progress = [](double) {};
  std::function<void(const std::string&)> warn = [](const std::string&) {};
};

}  // namespace cubesim
