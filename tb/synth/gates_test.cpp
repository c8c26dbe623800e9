// Gate-level energy, on netlists that are small enough to work out by hand.
#include <catch2/catch.hpp>

#include "base/error.hpp"
#include "cost/fit.hpp"
#include "synth/gates/gate_simulator.hpp"

namespace cubesim::synth {
namespace {

// At 2 V, one change of a picofarad takes 2 pJ.
constexpr const char* kHandLibrary = R"lib(library (hand) {
  capacitive_load_unit (1, pf); nom_voltage : 2; leakage_power_unit : "1uW";
  power_lut_template (by_load) { variable_1 : total_output_net_capacitance; index_1 ("0, 4"); }
  cell (INV) { cell_leakage_power : 3;
    pin (A) { capacitance : 0.5; }
    pin (Y) { function : "A'"; internal_power () {
      rise_power (by_load) { values ("0, 8"); } fall_power (by_load) { values ("0, 0"); } } } }
  cell (MIX) { pin (A) { } pin (B) { } pin (C) { } pin (Y) { function : "!A B + A^B&C"; } }
  cell (DFF) { cell_leakage_power : 4; ff (S, SN) { next_state : "D"; clocked_on : "C"; }
    pin (C) { capacitance : 0.25; internal_power () { power (scalar) { values ("5"); } } }
    pin (D) { capacitance : 1; }
    pin (Q) { function : "S"; } }
})lib";

Circuit circuit_of(const std::string& blif, const std::vector<Part>& units = {}) {
  CellLibrary library;
  library.files = {"hand.lib"};
  library.texts = {kHandLibrary};
  const CellModels cells = read_cell_models(library);
  return {Netlist(blif, "top", units, cells), cells.volts};
}

/// Each row has a value for each of the one-bit ports, of which the last is an output.
hdl::PortTrace trace_of(const std::vector<std::string>& ports,
                        const std::vector<std::vector<char>>& rows) {
  hdl::PortTrace trace;
  for (const std::string& port : ports) trace.add_port(port, port != ports.back(), 1);
  for (const std::vector<char>& row : rows) {
    trace.records.push_back(1);
    trace.records.append(row.begin(), row.end());
  }
  return trace;
}

constexpr const char* kToggleBlif = R"(.model top
.inputs clk_i
.outputs q_o
.subckt $paramod\toggle\Width=1 clock=clk_i out=q_o
.model $paramod\toggle\Width=1
.inputs clock
.outputs out
.subckt DFF C=clock D=next Q=state
.subckt INV A=state Y=next
.conn state out
)";

hdl::PortTrace toggling(int edges) {
  std::vector<std::vector<char>> rows;
  rows.reserve(edges);
  for (int edge = 0; edge < edges; ++edge) rows.push_back({1, static_cast<char>(edge % 2)});
  return trace_of({"clk_i", "q_o"}, rows);
}

TEST_CASE("gates: a toggling flip-flop takes its pins' charge and its cells' own energy") {
  const Circuit circuit = circuit_of(kToggleBlif, {{"unit", "toggle"}});
  CHECK(circuit.units[0].clock_joules * 1e12 == Approx(2 * (0.25 * 2 + 5)));
  CHECK(circuit.units[0].leakage_watts == Approx(7e-6));

  std::vector<hdl::PortTrace> traces;
  for (int edges = 2; edges < 22; ++edges) traces.push_back(toggling(edges));
  traces[3].records[0] = 0;  // The first edge is not counted, and so the state's change there.
  const auto results = simulate_gates(circuit, traces);
  for (int trace = 0; trace < 20; ++trace) {
    // Each edge changes the state, which drives half a picofarad. The inverter follows it, and is
    // charged there: a picofarad, and the mean of 2 pJ to rise and none to fall.
    const int changes = trace + 2 - (trace == 3 ? 1 : 0);
    CHECK(results[trace][0].joules * 1e12 == Approx(changes * (0.5 * 2 + 1 * 2 + 1)));
    CHECK(results[trace][1].joules == 0);
  }
}

TEST_CASE("gates: a function follows Liberty's precedence, and a wrong output is found") {
  const Circuit circuit =
      circuit_of(".model top\n.inputs a b c\n.outputs y\n.subckt MIX A=a B=b C=c Y=y\n");
  std::vector<std::vector<char>> rows;
  for (int bits = 0; bits < 8; ++bits) {
    const bool a = (bits & 1) != 0;
    const bool b = (bits & 2) != 0;
    const bool c = (bits & 4) != 0;
    rows.push_back({static_cast<char>(a), static_cast<char>(b), static_cast<char>(c),
                    static_cast<char>((!a && b) || (a != b && c))});
  }
  CHECK_NOTHROW(simulate_gates(circuit, std::vector{trace_of({"a", "b", "c", "y"}, rows)}));
  rows[5][3] ^= 1;
  CHECK_THROWS_WITH(simulate_gates(circuit, std::vector{trace_of({"a", "b", "c", "y"}, rows)}),
                    "the netlist differs from the Verilog at edge 5, in bit 0 of y");
}

TEST_CASE("gates: a memory keeps each trace's words apart, and gives the old word on a write") {
  const Circuit circuit = circuit_of(R"(.model top
.inputs clk_i w at d
.outputs q
.subckt ram clk_i=clk_i write=w read=$true write_address=at read_address=at write_data=d read_data=q
.model ram
)");
  const std::vector<std::string> ports = {"clk_i", "w", "at", "d", "q"};
  const auto results = simulate_gates(
      circuit,
      std::vector{
          trace_of(ports, {{1, 1, 1, 1, 0}, {1, 0, 1, 0, 0}, {1, 0, 0, 0, 1}, {1, 0, 0, 0, 0}}),
          trace_of(ports, {{1, 0, 1, 1, 0}, {1, 0, 1, 0, 0}, {1, 0, 0, 0, 0}})});
  CHECK(results[0][0].memory_writes == 1);
  CHECK(results[0][0].memory_reads == 4);
  CHECK(results[1][0].memory_writes == 0);
}

TEST_CASE("gates: what cannot be simulated is named") {
  const std::string top = ".model top\n.inputs clk_i a\n.outputs y\n";
  CHECK_THROWS_WITH(circuit_of(top + ".subckt INV A=y Y=y\n"), Catch::Contains("loop"));
  CHECK_THROWS_WITH(circuit_of(top + ".subckt DFF C=a D=a Q=y\n"), Catch::Contains("clock"));
  CHECK_THROWS_WITH(circuit_of(top + ".subckt XOR A=a Y=y\n"), Catch::Contains("XOR"));
}

TEST_CASE("cost fit: it finds the factors of exact data, and none is negative") {
  std::vector<cost::Observation> line;
  std::vector<cost::Observation> falling;
  for (const double x : {1.0, 2.0, 4.0, 32.0}) {
    line.push_back({{{"one", 1}, {"x", x}, {"unused", 0}}, 3 + 5 * x});
    falling.push_back({{{"one", 1}, {"x", x}}, 100 - x});
  }
  CHECK(cost::fit_terms(line).at("one") == Approx(3));
  CHECK(cost::fit_terms(line).at("x") == Approx(5));
  CHECK(cost::fit_terms(line).at("unused") == 0);
  CHECK(cost::fit_terms(falling).at("x") == 0);
  CHECK(cost::fit_terms(falling).at("one") == Approx(100 - 39.0 / 4));
}

}  // namespace
}  // namespace cubesim::synth
