#include "cosim/recorder.hpp"

#include <verilated.h>
#include <verilated_syms.h>

#include <systemc>

namespace cubesim::cosim {
namespace {

class RecordedInstance final : public Instance {
 public:
  RecordedInstance(std::unique_ptr<Instance> inner, const VerilatedScope& scope,
                   hdl::PortTrace& trace)
      : inner_(std::move(inner)), trace_(trace) {
    for (const auto& [name, variable] : *scope.varsp()) {
      const int bits = variable.elements(0);
      auto* data = static_cast<char*>(variable.datap());
      signals_.emplace_back(data, (bits + 7) / 8);
      if (hdl::PortTrace::is_clock(name)) clocks_.push_back({data, trace.record_bytes});
      trace.add_port(name, variable.vldir() == VLVD_IN, bits);
    }
  }

  void eval() override {
    if (std::ranges::any_of(clocks_, [](const Clock& each) { return *each.now > each.before; }))
      record_edge();
    for (Clock& clock : clocks_) clock.before = *clock.now;
    inner_->eval();
  }

 private:
  struct Clock {
    char* now;
    std::size_t byte;  ///< In a record.
    char before = 0;
  };

  /// Inputs may have changed since the last evaluation, so the outputs settle before the edge.
  void record_edge() {
    for (Clock& clock : clocks_) std::swap(*clock.now, clock.before);
    inner_->eval();
    for (Clock& clock : clocks_) std::swap(*clock.now, clock.before);

    const std::size_t start = trace_.records.size();
    trace_.records.push_back(sc_core::sc_get_status() == sc_core::SC_RUNNING ? 1 : 0);
    for (const std::string_view signal : signals_) trace_.records += signal;
    for (const Clock& clock : clocks_)
      trace_.records[start + clock.byte] = *clock.now > clock.before ? 1 : 0;
  }

  std::unique_ptr<Instance> inner_;
  hdl::PortTrace& trace_;
  std::vector<std::string_view> signals_;
  std::vector<Clock> clocks_;
};

}  // namespace

void record_ports(BuiltModule module, hdl::PortTrace& trace) {
  module.make = [&trace, make = module.make](VerilatedContext& context, const std::string& name) {
    context.randReset(0);
    auto inner = make(context, name);
    return std::make_unique<RecordedInstance>(std::move(inner),
                                              *context.scopeFind((name + ".TOP").c_str()), trace);
  };
  module_overrides().push_back(std::move(module));
}

}  // namespace cubesim::cosim
