// The signals of a module with pins, be it Verilated or the model's, reached by name.
#pragma once

#include <cstdint>
#include <cstring>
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
  [[nodiscard]] std::uint32_t get(int element = 0) const {
    const std::uint8_t* at = whole_bytes(element);
    if (at == nullptr) return get_bits(element);
    if (bits_ <= 8) return *at;
    std::uint16_t half = 0;
    std::memcpy(&half, at, 2);
    return half;
  }
  /// One that is not spread goes to every slice.
  void set(int element, std::uint32_t value) const {
    std::uint8_t* at = whole_bytes(element);
    if (at == nullptr) return set_bits(element, value);
    bits_ <= 8 ? void(*at = static_cast<std::uint8_t>(value & ((1U << bits_) - 1)))
               : void(std::memcpy(at, &value, 2));
  }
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
  /// Null unless the element has one or two bytes to itself, as most do.
  [[nodiscard]] std::uint8_t* whole_bytes(int element) const {
    return static_cast<unsigned>(element) < static_cast<unsigned>(whole_elements_)
               ? static_cast<std::uint8_t*>(slices_.front()) + element * (bits_ / 8)
               : nullptr;
  }
  [[nodiscard]] std::uint32_t get_bits(int element) const;
  void set_bits(int element, std::uint32_t value) const;
  void require(int element) const;

  std::vector<void*> slices_;
  int bits_ = 0;
  bool sliced_ = false;
  int elements_ = 0;
  std::string name_;
  int whole_elements_ =
      slices_.size() == 1 && (bits_ == 8 || bits_ == 16 || (bits_ == 1 && elements_ == 1))
          ? elements_
          : 0;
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
