// Joins a SystemC port to the Verilog ports of the same names.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cosim/verilog.hpp"
#include "sim/channel.hpp"
#include "sim/field.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cosim {

class RtlPort {
 public:
  virtual ~RtlPort() = default;
  /// Sets the Verilog's inputs from the channel.
  virtual void drive() = 0;
  /// Makes the transfer that the Verilog's settled outputs ask for.
  virtual void transfer() = 0;
};

/// The wires of an item's fields.
template <class Item>
class ItemWires {
 public:
  ItemWires(const Verilog& verilog, const char* suffix, int lanes) : lanes_(lanes) {
    for (const sim::Field<Item>& field : sim::fields<Item>()) {
      // An input need not take every field.
      if (!verilog.has(field.name + suffix)) continue;
      wires_.emplace_back(
          &field, verilog.wire(field.name + suffix, field.bits, field.count == field.kOneALane));
    }
  }

  void write(const Item& item) const {
    for (const auto& [field, wire] : wires_) {
      const std::int32_t* elements = field->in(item);
      for (int index = 0; index < size(*field); ++index)
        wire.set(index, static_cast<std::uint32_t>(elements[index]));
    }
  }

  void read(Item& item) const {
    for (const auto& [field, wire] : wires_) {
      std::int32_t* elements = field->elements(item);
      for (int index = 0; index < size(*field); ++index)
        elements[index] = static_cast<std::int32_t>(wire.get(index));
    }
  }

 private:
  [[nodiscard]] int size(const sim::FieldShape& field) const {
    return field.count == field.kOneALane ? lanes_ : field.count;
  }

  int lanes_;
  std::vector<std::pair<const sim::Field<Item>*, Wire>> wires_;
};

template <class Item>
class RtlInput final : public RtlPort {
 public:
  RtlInput(sim::Unit& owner, const Verilog& verilog, const std::string& name, int lanes)
      : port_(owner, name),
        valid_(verilog.wire(name + "_valid_i")),
        ready_(verilog.wire(name + "_ready_o")),
        data_(verilog, "_i", lanes) {
    valid_.set(0);
  }

  void drive() override {
    const Item* item = port_.peek();
    valid_.set(item != nullptr ? 1 : 0);
    if (item != nullptr && !driven_) data_.write(*item);
    driven_ = item != nullptr;
  }
  void transfer() override {
    if (port_.accept(ready_.get() != 0)) driven_ = false;
  }

 private:
  sim::Input<Item> port_;
  Wire valid_;
  Wire ready_;
  ItemWires<Item> data_;
  bool driven_ = false;  ///< The wires already hold the entry on offer.
};

template <class Item>
class RtlOutput final : public RtlPort {
 public:
  RtlOutput(sim::Unit& owner, const Verilog& verilog, int lanes, int channel_depth)
      : port_(owner),
        valid_(verilog.wire("out_valid_o")),
        ready_(verilog.wire("out_ready_i")),
        data_(verilog, "_o", lanes) {
    if constexpr (requires { item_.lanes; })
      lanes_ = sim::LaneRing<std::int32_t>(channel_depth + 2, Item::kRows, lanes);
    next_item();
  }

  void drive() override { ready_.set(port_.ready() ? 1 : 0); }
  void transfer() override {
    const bool valid = valid_.get() != 0;
    if (valid) data_.read(item_);
    if (port_.offer(valid ? &item_ : nullptr) && valid) next_item();
  }

 private:
  void next_item() {
    if constexpr (requires { item_.lanes; }) item_.lanes = {lanes_.next(), lanes_.stride()};
  }

  sim::Output<Item> port_;
  Wire valid_;
  Wire ready_;
  ItemWires<Item> data_;
  Item item_{};
  sim::LaneRing<std::int32_t> lanes_;
};

}  // namespace cubesim::cosim
