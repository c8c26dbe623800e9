#include "synth/gates/gate_simulator.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>

#include "base/error.hpp"

namespace cubesim::synth {
namespace {

class GateSimulator {
 public:
  GateSimulator(const Circuit& circuit, std::span<const hdl::PortTrace> traces)
      : circuit_(circuit),
        traces_(traces),
        values_(circuit.nodes.size()),
        changes_(circuit.units.size()),
        contents_(circuit.memories.size()),
        results_(traces.size(), std::vector<Switching>(circuit.units.size())) {
    for (const hdl::PortTrace::Port& port : traces.front().ports) {
      const auto& ports = port.is_input ? circuit.inputs : circuit.outputs;
      const auto found = ports.find(port.name);
      if (found == ports.end() || std::ssize(found->second) != port.bits)
        throw RunError("the netlist has no port {} of {} bits", port.name, port.bits);
      (port.is_input ? inputs_ : outputs_).push_back({&port, &found->second});
    }
  }

  std::vector<std::vector<Switching>> run() {
    const std::size_t edges = std::ranges::max(traces_, {}, &hdl::PortTrace::edges).edges();
    for (edge_ = 0; edge_ < edges; ++edge_) {
      counted_ = recorded(hdl::PortTrace::kCountedBit);
      for (const auto& [port, signals] : inputs_) {
        for (int bit = 0; bit < port->bits; ++bit)
          set((*signals)[bit], recorded(port->first_bit + bit));
      }
      counted_ != 0 ? settle<true>() : settle<false>();
      check_outputs();
      take_edge();
    }
    for (std::size_t unit = 0; unit < changes_.size(); ++unit) {
      for (std::size_t trace = 0; trace < traces_.size(); ++trace) {
        for (unsigned byte = 0; byte < 256; ++byte) {
          if ((byte >> trace % 8 & 1) != 0)
            results_[trace][unit].joules += 1e-12 * changes_[unit][trace / 8][byte];
        }
      }
    }
    return results_;
  }

 private:
  using Word = std::uint16_t;  ///< A bit for each trace.
  using Signal = Circuit::Signal;
  struct BoundPort {
    const hdl::PortTrace::Port* port;
    const Circuit::Signals* signals;
  };

  /// A trace that has ended gives 0, so its clocks stop.
  [[nodiscard]] Word recorded(std::size_t bit) const {
    unsigned word = 0;
    for (std::size_t trace = 0; trace < traces_.size(); ++trace) {
      if (edge_ < traces_[trace].edges() && traces_[trace].bit(edge_, bit)) word |= 1U << trace;
    }
    return static_cast<Word>(word);
  }

  [[nodiscard]] Word get(Signal signal) const {
    return static_cast<Word>(values_[signal / 2] ^ (0U - signal % 2));
  }

  void note_change(const Circuit::Node& node, unsigned changed) {
    changed &= counted_;
    changes_[node.unit][0][changed & 255] += node.picojoules;
    changes_[node.unit][1][changed >> 8] += node.picojoules;
  }

  void set(Signal source, Word value) {
    note_change(circuit_.nodes[source / 2], values_[source / 2] ^ value);
    values_[source / 2] = value;
  }

  template <bool kCounts>
  void settle() {
    for (std::size_t index = circuit_.first_gate; index < values_.size(); ++index) {
      const Circuit::Node& node = circuit_.nodes[index];
      const unsigned one = get(node.one);
      const unsigned other = get(node.other);
      const unsigned value = (one & other) ^ ((one | other) & (0U - unsigned{node.is_xor}));
      if constexpr (kCounts) note_change(node, values_[index] ^ value);
      values_[index] = static_cast<Word>(value);
    }
  }

  void check_outputs() const {
    for (const auto& [port, signals] : outputs_) {
      for (int bit = 0; bit < port->bits; ++bit) {
        if (((get((*signals)[bit]) ^ recorded(port->first_bit + bit)) & counted_) == 0) continue;
        throw RunError("the netlist differs from the Verilog at edge {}, in bit {} of {}", edge_,
                       bit, port->name);
      }
    }
  }

  [[nodiscard]] std::uint64_t address(const Circuit::Signals& bits, int trace) const {
    std::uint64_t value = 0;
    for (std::size_t bit = 0; bit < bits.size(); ++bit)
      value |= std::uint64_t{get(bits[bit]) >> trace & 1U} << bit;
    return value;
  }

  /// A word is kept as a Word for each of its bits, of which a trace uses only its own.
  void access(const Circuit::Memory& memory,
              std::unordered_map<std::uint64_t, std::vector<Word>>& words) {
    const std::size_t width = memory.read_data.size();
    const auto for_each_trace = [&](Signal enable, const Circuit::Signals& at,
                                    double Switching::*count, auto move) {
      for (unsigned left = get(enable) & get(memory.clock); left != 0; left &= left - 1) {
        const int trace = std::countr_zero(left);
        results_[trace][memory.unit].*count += counted_ >> trace & 1;
        move(words.try_emplace(address(at, trace), width).first->second, 1U << trace);
      }
    };
    const auto copy = [](Word& to, unsigned from, unsigned mask) {
      to = static_cast<Word>((to & ~mask) | (from & mask));
    };
    const std::size_t first = next_.size();
    for (const Signal bit : memory.read_data) next_.emplace_back(bit, get(bit));
    for_each_trace(memory.read, memory.read_address, &Switching::memory_reads,
                   [&](const std::vector<Word>& word, unsigned mask) {
                     for (std::size_t bit = 0; bit < width; ++bit)
                       copy(next_[first + bit].second, word[bit], mask);
                   });
    for_each_trace(memory.write, memory.write_address, &Switching::memory_writes,
                   [&](std::vector<Word>& word, unsigned mask) {
                     for (std::size_t bit = 0; bit < width; ++bit)
                       copy(word[bit], get(memory.write_data[bit]), mask);
                   });
  }

  void take_edge() {
    next_.clear();
    for (const auto& [state, next, clock] : circuit_.flip_flops)
      next_.emplace_back(state, (get(next) & get(clock)) | (get(state) & ~get(clock)));
    for (std::size_t index = 0; index < contents_.size(); ++index)
      access(circuit_.memories[index], contents_[index]);
    for (const auto& [source, value] : next_) set(source, value);
  }

  const Circuit& circuit_;
  std::span<const hdl::PortTrace> traces_;
  std::vector<BoundPort> inputs_;
  std::vector<BoundPort> outputs_;
  std::size_t edge_ = 0;
  Word counted_ = 0;
  std::vector<Word> values_;
  std::vector<std::pair<Signal, Word>> next_;
  /// Picojoules by unit, by byte of a Word, and by which of that byte's traces changed.
  std::vector<std::array<std::array<double, 256>, sizeof(Word)>> changes_;
  std::vector<std::unordered_map<std::uint64_t, std::vector<Word>>> contents_;
  std::vector<std::vector<Switching>> results_;
};

}  // namespace

std::vector<std::vector<Switching>> simulate_gates(const Circuit& circuit,
                                                   std::span<const hdl::PortTrace> traces) {
  std::vector<std::vector<Switching>> results;
  for (std::size_t first = 0; first < traces.size(); first += kTracesAtOnce) {
    const auto batch = traces.subspan(first, std::min(kTracesAtOnce, traces.size() - first));
    for (auto& units : GateSimulator(circuit, batch).run()) results.push_back(std::move(units));
  }
  return results;
}

}  // namespace cubesim::synth
