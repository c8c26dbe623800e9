// Joins a SystemC port to the Verilog ports of the same names.
#pragma once

#include <string>
#include <utility>

#include "cosim/verilog.hpp"
#include "sim/channel.hpp"
#include "wires/side.hpp"

namespace cubesim::cosim {

// Each is called once for each entry.
using wires::Reader;
using wires::Writer;

class RtlPort {
 public:
  virtual ~RtlPort() = default;
  /// Sets the Verilog's inputs from the channel.
  virtual void drive() = 0;
  /// Makes the transfer that the Verilog's settled outputs ask for.
  virtual void transfer() = 0;
};

template <class Item>
class RtlInput final : public RtlPort {
 public:
  RtlInput(sim::Unit& owner, const Verilog& verilog, const std::string& name, Writer<Item> write)
      : port_(owner, name),
        valid_(verilog.wire(name + "_valid_i")),
        ready_(verilog.wire(name + "_ready_o")),
        write_(std::move(write)) {
    valid_.set(0);
  }

  void drive() override {
    const Item* item = port_.peek();
    valid_.set(item != nullptr ? 1 : 0);
    if (item != nullptr && !written_) write_(*item);
    written_ = item != nullptr;
  }
  void transfer() override {
    if (port_.accept(ready_.get() != 0)) written_ = false;
  }

 private:
  sim::Input<Item> port_;
  Wire valid_;
  Wire ready_;
  Writer<Item> write_;
  bool written_ = false;  ///< The wires already hold the entry on offer.
};

template <class Item>
class RtlOutput final : public RtlPort {
 public:
  RtlOutput(sim::Unit& owner, const Verilog& verilog, const std::string& name, Reader<Item> read)
      : port_(owner, name),
        valid_(verilog.wire(name + "_valid_o")),
        ready_(verilog.wire(name + "_ready_i")),
        read_(std::move(read)) {}

  void drive() override { ready_.set(port_.ready() ? 1 : 0); }
  void transfer() override {
    const bool valid = valid_.get() != 0;
    if (valid && !held_) read_(item_);
    held_ = !port_.offer(valid ? &item_ : nullptr);
  }

 private:
  sim::Output<Item> port_;
  Wire valid_;
  Wire ready_;
  Reader<Item> read_;
  Item item_{};
  bool held_ = false;  ///< The item was refused, and is still on the wires.
};

}  // namespace cubesim::cosim
