// A netlist in the form that is quickest to simulate: gates of two inputs in the order in which
// they settle, each with the energy that a change of its value takes.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "synth/gates/netlist.hpp"

namespace cubesim::synth {

struct Circuit {
  /// Twice a node's number, plus 1 for its inverse. Node 0 is always low.
  using Signal = std::uint32_t;
  using Signals = std::vector<Signal>;

  /// A buffer or an inverter switches with its input, so it is no node and its energy goes there.
  struct Node {
    Signal one = 0;
    Signal other = 0;
    float picojoules = 0;
    std::uint16_t unit = 0;
    bool is_xor = false;  ///< Else it is an and.
  };
  struct FlipFlop {
    Signal state;
    Signal next;
    Signal clock;
  };
  struct Memory {
    Signal clock;
    Signal write;
    Signal read;
    Signals write_address;
    Signals read_address;
    Signals write_data;
    Signals read_data;
    int unit;
  };
  /// What a unit takes whatever it does.
  struct Idle {
    double clock_joules = 0;  ///< In its flip-flops' clock pins, in each cycle.
    double leakage_watts = 0;
  };

  /// Throws RunError for a combinational loop, or a clock that is not one of the top's inputs.
  Circuit(const Netlist& netlist, double volts);

  std::vector<Node> nodes;
  std::size_t first_gate =
      0;  ///< The nodes before it are inputs, flip-flops and memories' outputs.
  std::map<std::string, Signals> inputs;
  std::map<std::string, Signals> outputs;
  std::vector<FlipFlop> flip_flops;
  std::vector<Memory> memories;
  std::vector<Idle> units;
};

}  // namespace cubesim::synth
