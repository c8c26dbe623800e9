// The signals of a module with pins, be it Verilated or the model's, reached by name.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace cubesim::wires {

/// `bits` is at most 32.
std::uint32_t read_bits(const void* signal, int first, int bits);

/// A signal, as elements of up to 32 bits. It may be spread over slices, a lane in each.
class Wire {
 public:
  Wire() = default;
  Wire(std::vector<void*> slices, int element_bits, bool sliced, int elements, std::string name)
      : slices_(std::move(slices)),
        bits_(element_bits),
        sliced_(sliced),
        elements_(elements),
        name_(std::move(name)) {}

  // These throw RunError for an element beyond the signal's end.
  [[nodiscard]] std::uint32_t get(int element = 0) const;
  /// One that is not spread goes to every slice.
  void set(int element, std::uint32_t value) const;
  void set(std::uint32_t value) const { set(0, value); }
  /// Sets the first `count` elements to `value(element)`.
  template <class Value>
  void set_each(int count, Value value) const {
    for (int element = 0; element < count; ++element) {
      set(element, static_cast<std::uint32_t>(value(element)));
    }
  }
  /// Whether a one-bit signal is high in any slice.
  [[nodiscard]] bool any() const;

 private:
  void require(int element) const;

  std::vector<void*> slices_;
  int bits_ = 0;
  bool sliced_ = false;
  int elements_ = 0;
  std::string name_;
};

class Signals {
 public:
  virtual ~Signals() = default;

  [[nodiscard]] virtual bool has(const std::string& port) const = 0;
  /// With `each_lane`, the elements are the module's slices, if it has several.
  [[nodiscard]] virtual Wire wire(const std::string& port, int element_bits = 1,
                                  bool each_lane = false) const = 0;
  /// A port as each slice has it.
  [[nodiscard]] virtual std::vector<Wire> wires_of_slices(const std::string& port,
                                                          int element_bits) const {
    return {wire(port, element_bits)};
  }
};

}  // namespace cubesim::wires
