// A testbench around one unit: a source before it and a sink after it, which note their cycles.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "sim/channel.hpp"
#include "sim/simulation.hpp"
#include "support/isolated.hpp"

namespace cubesim::tb {

/// From a source's push to a sink's take, through a unit of no latency: a cycle for each channel.
inline constexpr int kTwoChannels = 2;

/// Offers its items as fast as they are taken, and notes the cycles under "sent".
template <class T>
class Source final : public sim::Unit {
 public:
  Source(const sc_core::sc_module_name& name, sim::Clock& clock, std::vector<T> items,
         Record& record)
      : Unit(name, clock, sim::Role::kHost),
        items_(std::move(items)),
        sent_(record.numbers["sent"]) {}

  sim::Output<T> out{*this};

 private:
  sim::Activity tick() override {
    const T* item = sent_.size() < items_.size() ? &items_[sent_.size()] : nullptr;
    if (!out.offer(item) || item == nullptr) return sim::Activity::kIdle;
    sent_.push_back(static_cast<double>(now()));
    return sim::Activity::kBusy;
  }

  std::vector<T> items_;
  Numbers& sent_;
};

/// Notes the cycles under "received", and what `describe` says of each item under "values".
template <class T>
class Sink final : public sim::Unit {
 public:
  using Describe = std::function<void(const T&, Numbers&)>;

  Sink(const sc_core::sc_module_name& name, sim::Clock& clock, std::size_t expected,
       Describe describe, Record& record)
      : Unit(name, clock, sim::Role::kHost),
        expected_(expected),
        describe_(std::move(describe)),
        record_(record) {}

  sim::Input<T> in{*this};

 private:
  sim::Activity tick() override {
    const T* item = in.peek();
    if (!in.accept(true)) return sim::Activity::kIdle;
    describe_(*item, record_.numbers["values"]);
    record_.numbers["received"].push_back(static_cast<double>(now()));
    if (in.transfers() == expected_) clock().simulation().finish();
    return sim::Activity::kBusy;
  }

  std::size_t expected_;
  Describe describe_;
  Record& record_;
};

/// `make(clock)` gives the unit, ready to start once `start(unit)` has been called.
template <class In, class Out, class Make, class Start>
Record run_bench(const sim::Settings& settings, Make make, Start start,
                 const std::vector<In>& items, std::size_t expected,
                 const typename Sink<Out>::Describe& describe) {
  return isolated([&](Record& record) {
    const RunContext context;
    sim::Simulation simulation("bench", settings, context);
    Source<In> source("source", simulation.clock(), items, record);
    const auto unit = make(simulation.clock());
    Sink<Out> sink("sink", simulation.clock(), expected, describe, record);
    const sim::Channel<In> before(source.out, unit->in);
    const sim::Channel<Out> after(unit->out, sink.in);
    start(*unit);
    simulation.run();
    Statistics stats = simulation.conclude();
    if constexpr (requires { unit->counts(); }) unit->counts().report("memory", "", stats);
    record.add(stats);
  });
}

/// first, first + step, and so on.
inline Numbers sequence(double first, std::size_t count, double step = 1) {
  Numbers numbers(count);
  for (std::size_t index = 0; index < count; ++index) {
    numbers[index] = first + step * static_cast<double>(index);
  }
  return numbers;
}

}  // namespace cubesim::tb
