#include "cosim/verilog.hpp"

#include <verilated.h>
#include <verilated_syms.h>

#include <algorithm>
#include <cstring>

#include "base/error.hpp"
#include "base/text.hpp"

// In place of the runtime's own, which end the process or let the simulation go on.

void vl_finish(const char* filename, int linenum, const char* /*hier*/) {
  throw cubesim::cosim::VerilogStopped("{}:{}: $finish, before the run was done", filename,
                                       linenum);
}

void vl_stop(const char* filename, int linenum, const char* /*hier*/) {
  throw cubesim::cosim::VerilogStopped(
      "{}:{}: an assertion failed, or it called $stop, $error or $fatal", filename, linenum);
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
  const bool loops = std::string_view(msg).find("converge") != std::string_view::npos;
  throw cubesim::cosim::VerilogStopped("{}:{}: {}{}", filename, linenum, msg,
                                       loops ? " A combinational loop never settles." : "");
}

namespace cubesim::cosim {
namespace {

VerilatedContext& context() {
  // Never destroyed: Verilator's own statics go first at exit.
  static VerilatedContext& shared = []() -> VerilatedContext& {
    auto& made = *new VerilatedContext;
    made.threads(1);
    // Registers start with noise, so that a missing reset shows.
    made.randReset(2);
    made.randSeed(1);
    return made;
  }();
  return shared;
}

const VerilatedVar* variable_in(const std::string& scope_name, const std::string& name) {
  const VerilatedScope* scope = context().scopeFind(scope_name.c_str());
  return scope != nullptr ? scope->varFind(name.c_str()) : nullptr;
}

/// Inputs start with noise as registers do, and the host sets some only when a job begins.
void rest_inputs(const std::string& instance) {
  const VerilatedScope* ports = context().scopeFind((instance + ".TOP").c_str());
  if (ports == nullptr || ports->varsp() == nullptr) return;
  for (const auto& [name, port] : *ports->varsp()) {
    if (port.vldir() == VLVD_IN) std::memset(port.datap(), 0, port.totalSize());
  }
}

/// "lane[3].unit" becomes "lane_3.unit". Empty if it is within a lane that is not wanted.
std::optional<std::string> waveform_scope(std::string scope, Span lanes) {
  if (const std::size_t at = scope.find("lane["); at != std::string::npos) {
    const auto lane = parse_number<int>(scope.substr(at + 5, scope.find(']', at) - at - 5));
    if (!lanes.contains(lane.value_or(-1))) return std::nullopt;
  }
  std::ranges::replace(scope, '[', '_');
  std::erase(scope, ']');
  return scope;
}

void add_variables(sim::ProbeList& probes, const VerilatedScope& scope) {
  for (const auto& [name, variable] : *scope.varsp()) {
    const int bits = variable.elements(0);  // Dimension 0 is the packed one, as in the DPI.
    // A wide signal is shown in words, from the lowest.
    for (int first = 0; first < bits; first += 32) {
      const int size = std::min(bits - first, 32);
      probes.add(
          bits <= 32 ? name : fmt::format("{}_word{}", name, first / 32), size,
          [data = variable.datap(), first, size] { return wires::read_bits(data, first, size); });
    }
  }
}

}  // namespace

Verilog::Verilog(const BuiltModule& module, int slices) : module_(module.name) {
  static int instances = 0;
  for (int slice = 0; slice < slices; ++slice) {
    slices_.push_back(
        module.make(context(), names_.emplace_back(fmt::format("instance{}", instances++))));
    rest_inputs(names_.back());
  }
  add_clock("clk_i");
}

bool Verilog::has(const std::string& port) const {
  return variable_in(names_.front() + ".TOP", port) != nullptr;
}

const VerilatedVar& Verilog::find(const std::string& slice, const std::string& path) const {
  const std::size_t dot = path.rfind('.');
  const std::string inside = dot == std::string::npos ? "TOP" : module_ + "." + path.substr(0, dot);
  const VerilatedVar* variable = variable_in(slice + "." + inside, path.substr(dot + 1));
  if (variable == nullptr) throw RunError("the Verilog of {} has no signal {}", module_, path);
  return *variable;
}

Wire Verilog::wire_in(std::span<const std::string> slices, const std::string& path,
                      int element_bits, bool sliced) const {
  std::vector<void*> data;
  for (const std::string& slice : slices) data.push_back(find(slice, path).datap());
  // The last element may be wider than the signal, as far as Verilator's storage goes.
  const int fit = static_cast<int>(8 * find(slices.front(), path).totalSize()) / element_bits;
  const int elements = sliced && fit > 0 ? static_cast<int>(slices.size()) : fit;
  return {std::move(data), element_bits, sliced, elements, module_ + "." + path};
}

Wire Verilog::wire(const std::string& path, int element_bits, bool each_lane) const {
  return wire_in(names_, path, element_bits, each_lane && names_.size() > 1);
}

std::vector<Wire> Verilog::wires_of_slices(const std::string& port, int element_bits) const {
  std::vector<Wire> wires;
  wires.reserve(names_.size());
  for (const std::string& slice : names_) {
    wires.push_back(wire_in({&slice, 1}, port, element_bits, false));
  }
  return wires;
}

void Verilog::evaluate() {
  for (const auto& slice : slices_) slice->eval();
}

void Verilog::settle() {
  for (const Wire& clock : clocks_) clock.set(0);
  evaluate();
}

void Verilog::step() {
  settle();
  clocks_.front().set(1);
  evaluate();
}

void Verilog::reset() {
  const Wire running = wire("rst_ni");
  running.set(0);
  context().assertOn(false);  // Until this edge, the registers hold noise.
  settle();
  for (const Wire& clock : clocks_) clock.set(1);
  evaluate();
  context().assertOn(true);
  running.set(1);
  settle();
}

void Verilog::add_probes(sim::ProbeList& probes, const std::string& scope) const {
  const bool sliced = names_.size() > 1;
  const Span shown = sliced ? probes.lanes() : Span{0, 1};
  for (int slice = shown.begin; slice < shown.end; ++slice) {
    const std::string root = names_[slice] + "." + module_;
    const auto& scopes = *context().scopeNameMap();
    for (auto each = scopes.lower_bound(root.c_str());
         each != scopes.end() && std::string_view(each->first).starts_with(root); ++each) {
      const auto inner =
          waveform_scope(each->first + root.size(), sliced ? Span{0, 1} : probes.lanes());
      if (!inner || each->second->varsp() == nullptr) continue;
      probes.enter_unit(scope + (sliced ? fmt::format(".slice_{}", slice) : "") + *inner);
      add_variables(probes, *each->second);
    }
  }
}

}  // namespace cubesim::cosim
