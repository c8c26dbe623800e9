// What all modules with pins have: the clock, the reset, and the adapter that runs the model's own
// units behind them. Include platform/pins.hpp, not this.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <systemc>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/statistics.hpp"
#include "cube3/settings.hpp"
#include "cube4/settings.hpp"
#include "memory/settings.hpp"
#include "sim/settings.hpp"

namespace cubesim::pins {

/// The command line's parameters. A module takes `sim.pipelines` from its template argument, and
/// its time from your clock.
struct Settings {
  sim::Settings sim;
  memory::Settings memory;
  cube3::Settings cube3;
  cube4::Settings voxelizer;
};

/// The type that `verilator --sc` gives a port of this width.
template <int kBits>
using Bits = std::conditional_t<
    kBits == 1, bool,
    std::conditional_t<kBits <= 32, std::uint32_t,
                       std::conditional_t<kBits <= 64, std::uint64_t, sc_dt::sc_bv<kBits>>>>;

// A port's value as words of 32 bits, from the lowest.
inline void to_words(std::uint64_t value, std::vector<std::uint32_t>& words) {
  words[0] = static_cast<std::uint32_t>(value);
  words[1] = static_cast<std::uint32_t>(value >> 32);
}
inline void to_words(const sc_dt::sc_bv_base& value, std::vector<std::uint32_t>& words) {
  for (int word = 0; word < value.size(); ++word) words[word] = value.get_word(word);
}
template <class Value>
void from_words(const std::vector<std::uint32_t>& words, Value& value) {
  if constexpr (std::is_integral_v<Value>) {
    value = static_cast<Value>(std::uint64_t{words[1]} << 32 | words[0]);
  } else {
    for (int word = 0; word < value.size(); ++word) value.set_word(word, words[word]);
  }
}

class Module;

/// A port of any width.
class Pin {
 public:
  Pin(const Pin&) = delete;
  Pin& operator=(const Pin&) = delete;
  virtual ~Pin() = default;

  [[nodiscard]] virtual sc_core::sc_port_base& port() = 0;
  /// Binds the port to a signal of its own. That is for one that you leave unconnected.
  virtual void leave_open() = 0;
  /// Holds an input that was left open at this value.
  virtual void tie(const std::vector<std::uint32_t>& /*words*/) {}
  virtual void trace(sc_core::sc_trace_file* file, const std::string& as) const = 0;

  const int bits;
  const bool is_input;
  std::vector<std::uint32_t> words;  ///< What the model has on it.
  bool changed = false;              ///< An input, at the model's latest look.

 protected:
  Pin(Module& owner, int width, bool input);

 private:
  friend class Module;
  /// Moves `words` from the port or to it. Returns whether an input has changed.
  virtual bool exchange() = 0;
};

template <int kBits>
class In final : public sc_core::sc_in<Bits<kBits>>, public Pin {
 public:
  using Port = sc_core::sc_in<Bits<kBits>>;
  In(Module& owner, const char* port_name) : Port(port_name), Pin(owner, kBits, true) {}

  sc_core::sc_port_base& port() override { return *this; }
  void leave_open() override { this->bind(*(own_ = std::make_unique<Signal>())); }
  void tie(const std::vector<std::uint32_t>& value) override {
    Bits<kBits> tied{};
    from_words(value, tied);
    if (own_) own_->write(tied);
  }
  void trace(sc_core::sc_trace_file* file, const std::string& as) const override {
    sc_trace(file, static_cast<const Port&>(*this), as);
  }

 private:
  using Signal = sc_core::sc_signal<Bits<kBits>, sc_core::SC_UNCHECKED_WRITERS>;
  bool exchange() override {
    if (read_ && !this->event()) return false;
    to_words(this->read(), words);
    return read_ = true;
  }

  bool read_ = false;
  std::unique_ptr<Signal> own_;
};

template <int kBits>
class Out final : public sc_core::sc_out<Bits<kBits>>, public Pin {
 public:
  using Port = sc_core::sc_out<Bits<kBits>>;
  Out(Module& owner, const char* port_name) : Port(port_name), Pin(owner, kBits, false) {}

  sc_core::sc_port_base& port() override { return *this; }
  void leave_open() override { this->bind(*(own_ = std::make_unique<Signal>())); }
  void trace(sc_core::sc_trace_file* file, const std::string& as) const override {
    sc_trace(file, static_cast<const Port&>(*this), as);
  }

 private:
  using Signal = sc_core::sc_signal<Bits<kBits>>;
  bool exchange() override {
    if constexpr (kBits <= 32) {
      if (std::exchange(written_, true) && words[0] == value_) return false;
    }
    from_words(words, value_);
    this->write(value_);
    return false;
  }

  Bits<kBits> value_{};
  bool written_ = false;
  std::unique_ptr<Signal> own_;
};

class Adapter;

class Module : public sc_core::sc_module {
  std::vector<Pin*> pins_;  // Before the ports, which enter themselves here.

 public:
  ~Module() override;

  sc_core::sc_in<bool> clk_i{"clk_i"};
  /// While this is low, each rising edge empties the module and drops the job that it had begun.
  In<1> rst_ni{*this, "rst_ni"};

  /// All ports but the clock.
  [[nodiscard]] const std::vector<Pin*>& pins() const { return pins_; }
  /// The rising edges so far, without those in reset.
  [[nodiscard]] sim::Cycle cycles() const;
  /// The cycles, and where each unit's went, with the names of stats.json.
  [[nodiscard]] Statistics statistics() const;

 protected:
  Module(const sc_core::sc_module_name& name,
         std::unique_ptr<Adapter> (*make)(const char*, const Settings&), const char* unit,
         int lanes, Settings settings);

  [[nodiscard]] Module& self() { return *this; }
  [[nodiscard]] Adapter& adapter() const { return *adapter_; }
  /// `job` begins in the next cycle that is out of reset.
  void begin(std::function<void()> job);
  [[nodiscard]] bool job_waits() const { return job_ != nullptr; }

 private:
  friend class Pin;
  SC_HAS_PROCESS(Module);
  void before_end_of_elaboration() override;
  void on_change();
  void evaluate();

  std::unique_ptr<Adapter> adapter_;
  std::vector<Pin*> inputs_;
  std::vector<Pin*> readies_;     ///< The outputs that depend on the inputs,
  std::vector<Pin*> registered_;  ///< and those that do not.
  bool evaluated_ = false;
  std::function<void()> job_;
  sc_core::sc_event job_given_;
};

/// Traces every port, as `name`.PORT.
void sc_trace(sc_core::sc_trace_file* file, const Module& module, const std::string& name);

// The handshakes.
struct InputHandshake {
  explicit InputHandshake(Module& owner)
      : in_valid_i(owner, "in_valid_i"), in_ready_o(owner, "in_ready_o") {}
  In<1> in_valid_i;
  Out<1> in_ready_o;
};
struct OutputHandshake {
  explicit OutputHandshake(Module& owner)
      : out_valid_o(owner, "out_valid_o"), out_ready_i(owner, "out_ready_i") {}
  Out<1> out_valid_o;
  In<1> out_ready_i;
};

}  // namespace cubesim::pins
