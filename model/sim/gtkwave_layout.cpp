#include "sim/gtkwave_layout.hpp"

#include <fmt/format.h>

#include "sim/wave_writer.hpp"

namespace cubesim::sim {
namespace {

// GTKWave's trace flags.
constexpr unsigned kDecimal = 0x4;
constexpr unsigned kBinary = 0x8;
constexpr unsigned kRightJustified = 0x20;
constexpr unsigned kComment = 0x200;
constexpr unsigned kAscii = 0x800;
constexpr unsigned kCollapsed = 0x1000;
constexpr unsigned kClosed = 0x400000;
constexpr unsigned kGroupBegin = 0x800000;
constexpr unsigned kGroupEnd = 0x1000000;

unsigned flags_of(const Probe& probe) {
  if (probe.radix == Radix::kText) return kRightJustified | kAscii;
  return kRightJustified | (probe.bits == 1 ? kBinary : kDecimal);
}

}  // namespace

std::string gtkwave_layout(const std::string& top, const std::vector<Probe>& probes) {
  std::string layout = "[size] 1600 1000\n*-16.0 -1\n[signals_width] 260\n";
  std::vector<std::string> groups;
  unsigned flags = 0;
  const auto add = [&](unsigned with, const std::string& line) {
    if (with != flags) layout += fmt::format("@{:x}\n", with);
    flags = with;
    layout += line + "\n";
  };
  for_each_scope(
      probes,
      [&](const std::string& scope) {
        // A unit's insides start folded.
        add(kGroupBegin | kComment | (groups.empty() ? 0 : kClosed), "-" + scope);
        groups.push_back(scope);
      },
      [&](const Probe& probe) {
        const std::string bits = probe.bits > 1 ? fmt::format("[{}:0]", probe.bits - 1) : "";
        add(flags_of(probe), fmt::format("{}.{}.{}{}", top, probe.unit, probe.name, bits));
      },
      [&] {
        add(kGroupEnd | kComment | (groups.size() == 1 ? 0 : kClosed | kCollapsed),
            "-" + groups.back());
        groups.pop_back();
      });
  return layout;
}

}  // namespace cubesim::sim
