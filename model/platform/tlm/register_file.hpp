// The peripheral's registers, and the target socket's side of them. Every access completes at
// once.
#pragma once

#include <array>
#include <cstring>
#include <functional>
#include <string>

#include "platform/tlm.hpp"

namespace cubesim::platform::peripheral {

class Registers {
 public:
  template <class T>
  [[nodiscard]] T get(std::uint64_t offset) const {
    T value{};
    std::memcpy(&value, &bytes[offset], sizeof(T));
    return value;
  }
  template <class T>
  void put(std::uint64_t offset, const T& value) {
    std::memcpy(&bytes[offset], &value, sizeof(T));
  }
  /// Throws InputError if the text has no end.
  [[nodiscard]] std::string parameters() const;
  /// Cuts off what does not fit.
  void put_message(const std::string& text);

  std::array<unsigned char, reg::kEnd> bytes{};
};

class RegisterFile final : public Registers, public tlm::tlm_fw_transport_if<> {
 public:
  /// Is called after each write with the commands in it, if any, and its annotated delay.
  using Written = std::function<void(std::uint32_t, const sc_core::sc_time&)>;

  RegisterFile(Architecture arch, Written written);

  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  bool get_direct_mem_ptr(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi) override;
  /// It has no side effects, so it stops at a register that is not plain storage.
  unsigned transport_dbg(tlm::tlm_generic_payload& payload) override;

 private:
  tlm::tlm_response_status access(tlm::tlm_generic_payload& payload, const sc_core::sc_time& delay);

  Written written_;
};

}  // namespace cubesim::platform::peripheral
