#include "platform/pins/module.hpp"

#include <utility>

#include "base/span.hpp"
#include "platform/machine_parameters.hpp"
#include "platform/pins/adapter.hpp"

namespace cubesim::pins {

// A spare word lets a value of any width be read as 64 bits.
Pin::Pin(Module& owner, int width, bool input)
    : bits(width), is_input(input), words(divide_up(width, 32) + 1) {
  owner.pins_.push_back(this);
}

Module::Module(const sc_core::sc_module_name& name,
               std::unique_ptr<Adapter> (*make)(const char*, const Settings&), const char* unit,
               int lanes, Settings settings)
    : sc_module(name) {
  if (settings.sim.pipelines.value_or(lanes) != lanes)
    throw InputError("{}: sim.pipelines is {}, and the module's pins are for {}", this->name(),
                     settings.sim.pipelines.value_or(lanes), lanes);
  settings.sim.pipelines = lanes;
  Settings checked = settings;
  params::Table table;
  platform::bind_machines(checked, table);
  platform::check_ranges(table);
  adapter_ = make(unit, settings);
}

Module::~Module() = default;

void Module::before_end_of_elaboration() {
  adapter_->attach(pins_);
  SC_METHOD(on_change);
  sensitive << clk_i.pos() << job_given_;
  for (Pin* pin : pins_) {
    if (pin->is_input) sensitive << pin->port();
    const bool ready = std::string_view(pin->port().basename()).ends_with("_ready_o");
    (pin->is_input ? inputs_ : ready ? readies_ : registered_).push_back(pin);
  }
}

void Module::begin(std::function<void()> job) {
  job_ = std::move(job);
  if (evaluated_) job_given_.notify(sc_core::SC_ZERO_TIME);
}

void Module::on_change() {
  try {
    evaluate();
  } catch (const std::exception& error) {
    SC_REPORT_ERROR("cubesim", fmt::format("{}: {}", name(), error.what()).c_str());
  }
}

void Module::evaluate() {
  const bool first = !std::exchange(evaluated_, true);
  if (first) adapter_->reset();
  bool changed = false;
  for (Pin* pin : inputs_) {
    pin->changed = pin->exchange();
    changed = changed || pin->changed;
  }
  const bool running = rst_ni.words[0] != 0;
  const bool rises = !first && clk_i.posedge();
  if (changed && adapter_->look_at_changes() && rises && running) {
    throw RunError(
        "cycle {}: an input changes at the same instant as the clock rises, too late for the ready "
        "signal to follow; drive it from a process that waits for the edge",
        cycles());
  }
  if (rises) running ? adapter_->edge() : adapter_->reset();
  const bool starts = running && job_waits();
  if (starts) {
    adapter_->reset();
    std::exchange(job_, nullptr)();
  }
  if (starts || (rises && !running)) adapter_->look_again();
  if (first || rises || starts) {
    adapter_->show();
    for (Pin* pin : registered_) pin->exchange();
  }
  for (Pin* pin : readies_) pin->exchange();
}

sim::Cycle Module::cycles() const {
  return adapter_->cycles();
}

Statistics Module::statistics() const {
  return adapter_->statistics();
}

void sc_trace(sc_core::sc_trace_file* file, const Module& module, const std::string& name) {
  sc_core::sc_trace(file, module.clk_i, name + ".clk_i");
  for (Pin* pin : module.pins()) pin->trace(file, name + "." + pin->port().basename());
}

}  // namespace cubesim::pins
