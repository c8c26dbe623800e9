#include "cli/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>

#include "base/parallel.hpp"
#include "base/simd.hpp"

namespace cubesim::cli {
namespace {

constexpr auto kRedrawEvery = std::chrono::milliseconds(100);
constexpr int kBarWidth = 30;

std::string duration_text(double seconds) {
  const auto whole = static_cast<std::int64_t>(std::ceil(seconds));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace

Console::Console(const Options& options) : terminal_(isatty(STDERR_FILENO) != 0) {
  select_simd(options.simd);
  context_.threads = options.threads ? *options.threads : available_threads();
  if (terminal_) context_.progress = [this](double share) { show(share); };
  context_.warn = [this](const std::string& message) {
    clear();
    fmt::print(stderr, "cubesim: warning: {}\n", message);
  };
}

Console::~Console() {
  clear();
}

void Console::clear() {
  const std::scoped_lock lock(mutex_);
  if (terminal_) std::fputs("\r\033[K", stderr);
}

void Console::show(double share) {
  const std::scoped_lock lock(mutex_);
  const Time now = std::chrono::steady_clock::now();
  if (!start_) {
    start_ = drawn_at_ = now;
    start_share_ = share;
  }
  if (now - drawn_at_ < kRedrawEvery || share <= start_share_) return;
  drawn_at_ = now;
  const std::chrono::duration<double> elapsed = now - *start_;
  fmt::print(stderr, "\r[{:<{}}] {:3.0f}%  {} left\033[K",
             std::string(static_cast<std::size_t>(share * kBarWidth), '#'), kBarWidth, 100 * share,
             duration_text(elapsed.count() * (1 - share) / (share - start_share_)));
}

}  // namespace cubesim::cli
