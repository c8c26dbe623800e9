// Named views of a unit's state. They exist only for a waveform, or for --check.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/span.hpp"

namespace cubesim::sim {

enum class Radix : std::uint8_t { kDecimal, kText };

/// The value of a text signal: the first eight letters, padded with spaces.
inline std::uint64_t letters_of(std::string_view text) {
  std::uint64_t letters = 0;
  for (std::size_t place = 0; place < sizeof letters; ++place)
    letters = letters << 8 | static_cast<unsigned char>(place < text.size() ? text[place] : ' ');
  return letters;
}

struct Probe {
  /// Empty while the signal carries nothing; a waveform then keeps its last value.
  using Reading = std::optional<std::uint64_t>;

  std::string unit;  ///< Dots in it nest scopes.
  std::string name;
  int bits;
  std::function<Reading()> read;
  Radix radix = Radix::kDecimal;
  bool from_verilog = false;  ///< The Verilog works it out. It is not what the model gave it.
};

class ProbeList {
 public:
  /// Per-lane signals are made for these lanes only.
  explicit ProbeList(Span lanes) : lanes_(lanes) {}

  [[nodiscard]] Span lanes() const { return lanes_; }
  void enter_unit(std::string unit) { unit_ = std::move(unit); }

  void add(std::string name, int bits, std::function<Probe::Reading()> read,
           Radix radix = Radix::kDecimal) {
    all_.push_back({unit_, std::move(name), bits, std::move(read), radix});
  }

  /// `field(item)`, of the item on a port.
  template <class Port, class Field>
  void add_field(const Port& port, std::string name, int bits, Field field) {
    add(std::move(name), bits, [&port, field]() -> Probe::Reading {
      if (port.item() == nullptr) return std::nullopt;
      return field(*port.item());
    });
  }

  /// `field(item, lane)` for each lane, as name_0, name_1 and so on.
  template <class Port, class Field>
  void add_lanes(const Port& port, const std::string& name, int bits, Field field) {
    for (int lane = lanes_.begin; lane < lanes_.end; ++lane) {
      add_field(port, name + "_" + std::to_string(lane), bits,
                [field, lane](const auto& item) { return field(item, lane); });
    }
  }

  /// For signals that also change between the clocks' edges. It is called before they are read,
  /// and returns the time in picoseconds at which they may change next.
  using OwnTime = std::function<std::uint64_t()>;
  void add_own_time(OwnTime update) { own_times_.push_back(std::move(update)); }
  [[nodiscard]] const std::vector<OwnTime>& own_times() const { return own_times_; }

  /// Marks the last `count` that were added.
  void mark_from_verilog(std::size_t count = 1) {
    for (; count > 0; --count) all_[all_.size() - count].from_verilog = true;
  }

  [[nodiscard]] const std::vector<Probe>& all() const { return all_; }

 private:
  Span lanes_;
  std::string unit_;
  std::vector<Probe> all_;
  std::vector<OwnTime> own_times_;
};

}  // namespace cubesim::sim
