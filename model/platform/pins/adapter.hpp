// Runs some units of an ordinary machine behind pins. The machine is built whole, in a stepped
// simulation. The units outside the module are left out, and the ports at its edge are opened.
//
// Ready signals are combinational, as in the Verilog. Whenever an input changes the units at the
// edge settle, which drives their ports and changes nothing, and at the clock's edge they tick.
#pragma once

#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "platform/pins/module.hpp"
#include "sim/channel.hpp"
#include "wires/side.hpp"

namespace cubesim::pins {

/// Joins a port of the model to the pins of one handshake.
class Link {
 public:
  virtual ~Link() = default;
  /// Reads the data pins.
  virtual void look() {}
  /// Before the units settle or tick.
  virtual void drive() = 0;
  /// After they settle. Returns whether that changes the fate of an entry on offer.
  virtual bool show_ready() { return false; }
  virtual void show_entry() {}
  /// Just before the units tick.
  virtual void commit() {}

  std::vector<const Pin*> pins;
};

template <class Item>
class InputLink final : public Link {
 public:
  /// `peek` reads whatever is on offer, however often. `take` reads each entry once, and keeps its
  /// lanes for as long as the units need them.
  InputLink(sim::Input<Item>& port, wires::Wire valid, wires::Wire ready, wires::Reader<Item> peek,
            wires::Reader<Item> take)
      : port_(port),
        valid_(std::move(valid)),
        ready_(std::move(ready)),
        peek_(std::move(peek)),
        take_(std::move(take)) {}

  // Signals may hold anything between the edges, so a bad entry is an error only at an edge.
  void look() override {
    error_ = nullptr;
    offered_ = valid_.get() != 0;
    try {
      if (offered_) peek_(item_);
    } catch (const RunError&) {
      error_ = std::current_exception();
    }
  }
  void drive() override { port_.drive(offered_ && !error_ ? &item_ : nullptr); }
  bool show_ready() override {
    if (port_.ready_now() == shown_) return false;
    shown_ = !shown_;
    ready_.set(shown_ ? 1 : 0);
    return offered_;
  }
  void commit() override {
    if (error_) std::rethrow_exception(error_);
    if (!offered_ || !shown_) return;
    take_(item_);
    port_.drive(&item_);
  }

 private:
  sim::Input<Item>& port_;
  wires::Wire valid_;
  wires::Wire ready_;
  wires::Reader<Item> peek_;
  wires::Reader<Item> take_;
  Item item_{};
  bool offered_ = false;
  bool shown_ = false;
  std::exception_ptr error_;
};

template <class Item>
class OutputLink final : public Link {
 public:
  OutputLink(sim::Output<Item>& port, wires::Wire valid, wires::Wire ready,
             wires::Writer<Item> write)
      : port_(port), valid_(std::move(valid)), ready_(std::move(ready)), write_(std::move(write)) {}

  void drive() override { port_.drive(ready_.get() != 0); }
  void show_entry() override {
    valid_.set(port_.valid_now() ? 1 : 0);
    if (port_.valid_now()) write_(*port_.item());
  }

 private:
  sim::Output<Item>& port_;
  wires::Wire valid_;
  wires::Wire ready_;
  wires::Writer<Item> write_;
};

class Adapter : wires::Signals {
 public:
  /// Once the module has all its pins.
  void attach(const std::vector<Pin*>& pins);

  /// After the inputs have changed. Returns as Link::show_ready() does.
  bool look_at_changes();
  void edge();
  /// Drives all outputs, after an edge or the start of a job.
  void show();
  void reset();
  /// After a reset or the start of a job, which change what the inputs mean.
  void look_again();

  [[nodiscard]] sim::Cycle cycles() const { return simulation_.next_cycle(); }
  [[nodiscard]] Statistics statistics();

 protected:
  explicit Adapter(const Settings& settings);

  /// Leaves out every unit but this one, whose ports all get pins.
  void keep_only(const std::string& unit);
  void leave_out(const std::string& unit);
  /// `pins` is how the names of the handshake's pins begin.
  void expose(const std::string& unit, const std::string& port, const std::string& pins);

  /// Calls one of the next two for each kind of item that the machine has.
  virtual void link(sim::Port& port) = 0;
  virtual void drop_job() {}

  /// Does nothing unless the port carries `Item`. `make(side)` gives a reader, or a writer.
  template <class Item, class Make>
  void link_input(sim::Port& port, Make make) {
    link_input<Item>(port, make, make);
  }
  template <class Item, class Peek, class Take>
  void link_input(sim::Port& port, Peek peek, Take take) {
    if (auto* input = dynamic_cast<sim::Input<Item>*>(&port)) {
      made_ = std::make_unique<InputLink<Item>>(*input, handshake(port, "_valid_i"),
                                                handshake(port, "_ready_o"), peek(side("_i")),
                                                take(side("_i")));
    }
  }
  template <class Item, class Make>
  void link_output(sim::Port& port, Make make) {
    if (auto* output = dynamic_cast<sim::Output<Item>*>(&port)) {
      made_ = std::make_unique<OutputLink<Item>>(*output, handshake(port, "_valid_o"),
                                                 handshake(port, "_ready_i"), make(side("_o")));
    }
  }

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] sim::Simulation& simulation() { return simulation_; }

 private:
  struct EdgeUnit {
    sim::Unit* unit;
    std::vector<std::unique_ptr<Link>> links;
  };
  struct Exposed {
    sim::Port* port;
    std::string pins;
  };

  [[nodiscard]] bool has(const std::string& port) const override;
  [[nodiscard]] wires::Wire wire(const std::string& port, int element_bits,
                                 bool each_lane) const override;
  [[nodiscard]] Pin* find(const std::string& port) const;
  [[nodiscard]] wires::Side side(const char* suffix) const;
  [[nodiscard]] wires::Wire handshake(const sim::Port& port, const char* ending) const;
  [[nodiscard]] sim::Unit& unit_named(const std::string& name) const;
  bool settle(const EdgeUnit& each);

  Settings settings_;
  RunContext context_;
  sim::Simulation simulation_;
  std::vector<Pin*> pins_;
  mutable std::vector<const Pin*> wired_;  ///< What the link that is being made has asked for.
  std::vector<Exposed> exposed_;
  std::unique_ptr<Link> made_;
  std::vector<EdgeUnit> at_edge_;
};

}  // namespace cubesim::pins
