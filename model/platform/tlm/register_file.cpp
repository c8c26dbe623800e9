#include "platform/tlm/register_file.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace cubesim::platform::peripheral {
namespace {

constexpr std::uint64_t kAfterRange = reg::kRange + 2 * sizeof(double);

bool is_register(std::uint64_t offset) {
  return offset < kAfterRange || (offset >= reg::kMessage && offset < reg::kEnd);
}
bool is_control(std::uint64_t offset) {
  return offset >= reg::kControl && offset < reg::kInterruptEnable;
}
bool is_storage(std::uint64_t offset) {
  return (offset >= reg::kInterruptEnable && offset < kAfterRange) ||
         (offset >= reg::kParameters && offset < reg::kEnd);
}

/// Calls `body` with the offset and the data of each byte that takes part.
template <class Body>
void for_each_enabled_byte(const tlm::tlm_generic_payload& payload, Body body) {
  const unsigned length = payload.get_data_length();
  // Many initiators leave the streaming width at 0.
  const unsigned width = payload.get_streaming_width() > 0 ? payload.get_streaming_width() : length;
  const unsigned char* enables = payload.get_byte_enable_ptr();
  for (unsigned at = 0; at < length; ++at) {
    if (enables == nullptr || enables[at % payload.get_byte_enable_length()] != TLM_BYTE_DISABLED)
      body(payload.get_address() + at % width, payload.get_data_ptr()[at]);
  }
}

}  // namespace

std::string Registers::parameters() const {
  const auto* first = bytes.begin() + reg::kParameters;
  const auto* end = std::find(first, bytes.end(), 0);
  if (end == bytes.end()) throw InputError("PARAMETERS: the text does not end with a 0");
  return {first, end};
}

void Registers::put_message(const std::string& text) {
  constexpr std::size_t kRoom = reg::kParameters - reg::kMessage;
  std::fill_n(&bytes[reg::kMessage], kRoom, 0);
  std::copy_n(text.begin(), std::min(text.size(), kRoom - 1), &bytes[reg::kMessage]);
}

RegisterFile::RegisterFile(Architecture arch, Written written) : written_(std::move(written)) {
  put(reg::kArchitecture, static_cast<std::uint32_t>(arch));
  put(reg::kInterruptEnable, std::uint32_t{1});
  put(reg::kSpacing, std::array{1.0, 1.0, 1.0});
  put(reg::kRange, std::array<double, 2>{0, kMaxVoxel});
}

tlm::tlm_response_status RegisterFile::access(tlm::tlm_generic_payload& payload,
                                              const sc_core::sc_time& delay) {
  if (payload.get_address() >= reg::kEnd) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) return tlm::TLM_OK_RESPONSE;
  if (payload.get_data_length() == 0 || payload.get_data_ptr() == nullptr)
    return tlm::TLM_BURST_ERROR_RESPONSE;
  if (payload.get_byte_enable_ptr() != nullptr && payload.get_byte_enable_length() == 0)
    return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;

  // An access that fails changes nothing, so all of it is checked first.
  tlm::tlm_response_status status = tlm::TLM_OK_RESPONSE;
  std::array<unsigned char, sizeof(std::uint32_t)> control{};
  for_each_enabled_byte(payload, [&](std::uint64_t offset, unsigned char byte) {
    if (!is_register(offset)) {
      status = tlm::TLM_ADDRESS_ERROR_RESPONSE;
    } else if (payload.is_write() && is_control(offset)) {
      control[offset - reg::kControl] |= byte;
    } else if (payload.is_write() && !is_storage(offset)) {
      status = tlm::TLM_COMMAND_ERROR_RESPONSE;
    }
  });
  if (status != tlm::TLM_OK_RESPONSE) return status;
  std::uint32_t commands = 0;
  std::memcpy(&commands, control.data(), control.size());
  const bool busy = get<FrameStatus>(reg::kStatus) == FrameStatus::kBusy;
  if ((commands & ~(reg::kStart | reg::kAcknowledge | reg::kAbort)) != 0 ||
      (busy && (commands & reg::kStart) != 0)) {
    return tlm::TLM_GENERIC_ERROR_RESPONSE;
  }

  for_each_enabled_byte(payload, [&](std::uint64_t offset, unsigned char& byte) {
    if (payload.is_read()) {
      byte = bytes[offset];
    } else if (is_storage(offset)) {
      bytes[offset] = byte;
    }
  });
  if (payload.is_write()) written_(commands, delay);
  return tlm::TLM_OK_RESPONSE;
}

void RegisterFile::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  payload.set_dmi_allowed(false);
  payload.set_response_status(access(payload, delay));
}

tlm::tlm_sync_enum RegisterFile::nb_transport_fw(tlm::tlm_generic_payload& payload,
                                                 tlm::tlm_phase& phase, sc_core::sc_time& delay) {
  if (phase != tlm::BEGIN_REQ) return tlm::TLM_ACCEPTED;
  b_transport(payload, delay);
  return tlm::TLM_COMPLETED;
}

bool RegisterFile::get_direct_mem_ptr(tlm::tlm_generic_payload& /*payload*/, tlm::tlm_dmi& dmi) {
  dmi.init();  // It denies all addresses.
  dmi.allow_read_write();
  return false;
}

unsigned RegisterFile::transport_dbg(tlm::tlm_generic_payload& payload) {
  unsigned done = 0;
  for (; done < payload.get_data_length(); ++done) {
    const std::uint64_t offset = payload.get_address() + done;
    if (payload.is_read() && is_register(offset)) {
      payload.get_data_ptr()[done] = bytes[offset];
    } else if (payload.is_write() && is_storage(offset)) {
      bytes[offset] = payload.get_data_ptr()[done];
    } else {
      break;
    }
  }
  return done;
}

}  // namespace cubesim::platform::peripheral
