// The two ways a command fails. Each has its own exit status.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>  // Messages list things with fmt::join.

#include <stdexcept>
#include <utility>

namespace cubesim {

/// The user's file, parameter or usage is at fault. The message names it and the cause.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> text, Args&&... args)
      : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

/// The input was good and the run or a check failed: a deadlock, a full disk.
class RunError : public std::runtime_error {
 public:
  template <class... Args>
  explicit RunError(fmt::format_string<Args...> text, Args&&... args)
      : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

}  // namespace cubesim
