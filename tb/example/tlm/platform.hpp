// A small virtual platform: a memory, a bus, and a master that only makes traffic. None of it
// knows about cubesim.
#pragma once

#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/peq_with_get.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

namespace example {

using sc_core::SC_NS;
using sc_core::sc_time;
using Payload = tlm::tlm_generic_payload;

/// The memory starts at address 0, and the peripheral's registers here.
inline constexpr std::uint64_t kRegisterBase = 0x8000'0000;

/// A blocking read or write, from a thread.
template <class Socket>
void transfer(Socket& socket, tlm::tlm_command command, std::uint64_t address, void* data,
              std::size_t bytes) {
  Payload payload;
  payload.set_command(command);
  payload.set_address(address);
  payload.set_data_ptr(static_cast<unsigned char*>(data));
  payload.set_data_length(bytes);
  payload.set_streaming_width(bytes);
  sc_time delay;
  socket->b_transport(payload, delay);
  sc_core::wait(delay);
  if (!payload.is_response_ok()) throw std::runtime_error(payload.get_response_string());
}

/// It takes any number of requests at once, and answers each after the same latency.
class Memory : public sc_core::sc_module {
 public:
  Memory(const sc_core::sc_module_name& name, std::size_t bytes, const sc_time& latency)
      : sc_module(name), bytes_(bytes), latency_(latency) {
    socket.register_b_transport(this, &Memory::b_transport);
    socket.register_transport_dbg(this, &Memory::copy);
  }

  tlm_utils::simple_target_socket<Memory> socket{"socket"};

 private:
  void b_transport(Payload& payload, sc_time& delay) {
    payload.set_response_status(copy(payload) > 0 ? tlm::TLM_OK_RESPONSE
                                                  : tlm::TLM_ADDRESS_ERROR_RESPONSE);
    delay += latency_;
  }

  unsigned copy(Payload& payload) {
    const std::uint64_t address = payload.get_address();
    const unsigned length = payload.get_data_length();
    if (address > bytes_.size() || length > bytes_.size() - address) return 0;
    unsigned char* data = payload.get_data_ptr();
    const unsigned char* enables = payload.get_byte_enable_ptr();
    for (unsigned at = 0; at < length; ++at) {
      if (enables != nullptr && enables[at % payload.get_byte_enable_length()] == 0) continue;
      if (payload.is_read()) data[at] = bytes_[address + at];
      if (payload.is_write()) bytes_[address + at] = data[at];
    }
    return length;
  }

  std::vector<unsigned char> bytes_;
  sc_time latency_;
};

/// It carries kBeatBytes in a beat, for one master at a time, in the order in which they ask. It
/// is free for the next request while a target works on the last.
class Bus : public sc_core::sc_module {
 public:
  static constexpr unsigned kBeatBytes = 16;

  Bus(const sc_core::sc_module_name& name, const sc_time& beat) : sc_module(name), beat_(beat) {
    masters.register_b_transport(this, &Bus::b_transport);
    masters.register_nb_transport_fw(this, &Bus::nb_transport_fw);
    masters.register_transport_dbg(this, &Bus::transport_dbg);
    SC_THREAD(respond);
  }

  tlm_utils::multi_passthrough_target_socket<Bus> masters{"masters"};
  tlm_utils::simple_initiator_socket<Bus> memory{"memory"};
  tlm_utils::simple_initiator_socket<Bus> registers{"registers"};

 private:
  SC_HAS_PROCESS(Bus);

  struct Response {
    Payload* payload;
    int master;
  };

  /// Moves `delay` on to the end of the payload's last beat.
  void carry(const Payload& payload, sc_time& delay) {
    const unsigned beats = (payload.get_data_length() + kBeatBytes - 1) / kBeatBytes;
    free_at_ = std::max(free_at_, sc_core::sc_time_stamp() + delay) + beats * beat_;
    delay = free_at_ - sc_core::sc_time_stamp();
  }

  /// Neither target waits.
  void deliver(Payload& payload, sc_time& delay) {
    if (payload.get_address() < kRegisterBase) {
      memory->b_transport(payload, delay);
      return;
    }
    payload.set_address(payload.get_address() - kRegisterBase);
    registers->b_transport(payload, delay);
  }

  void b_transport(int /*master*/, Payload& payload, sc_time& delay) {
    carry(payload, delay);
    deliver(payload, delay);
  }

  tlm::tlm_sync_enum nb_transport_fw(int master, Payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) {
    if (phase == tlm::END_RESP) {
      response_ended_.notify(delay);
      return tlm::TLM_COMPLETED;
    }
    carry(payload, delay);
    sc_time answered = delay;
    deliver(payload, answered);
    responses_.notify(*new Response{&payload, master}, answered);
    phase = tlm::END_REQ;
    return tlm::TLM_UPDATED;
  }

  void respond() {
    while (true) {
      const std::unique_ptr<Response> response(responses_.get_next_transaction());
      if (!response) {
        wait(responses_.get_event());
        continue;
      }
      tlm::tlm_phase phase = tlm::BEGIN_RESP;
      sc_time delay;
      if (masters[response->master]->nb_transport_bw(*response->payload, phase, delay) ==
          tlm::TLM_ACCEPTED) {
        wait(response_ended_);
      } else {
        wait(delay);
      }
    }
  }

  unsigned transport_dbg(int /*master*/, Payload& payload) {
    return memory->transport_dbg(payload);
  }

  sc_time beat_;
  sc_time free_at_;
  tlm_utils::peq_with_get<Response> responses_{"responses"};
  sc_core::sc_event response_ended_;
};

/// The second master. It reads the memory for a share of the bus's time.
class Traffic : public sc_core::sc_module {
 public:
  Traffic(const sc_core::sc_module_name& name, const sc_time& beat) : sc_module(name), beat_(beat) {
    SC_THREAD(run);
  }

  void set_percent(int percent) {
    percent_ = percent;
    changed_.notify(sc_core::SC_ZERO_TIME);
  }

  tlm_utils::simple_initiator_socket<Traffic> socket{"socket"};

 private:
  SC_HAS_PROCESS(Traffic);

  void run() {
    constexpr unsigned kBeats = 4;
    std::vector<unsigned char> data(kBeats * Bus::kBeatBytes);
    Payload payload;
    payload.set_read();
    payload.set_data_ptr(data.data());
    payload.set_data_length(data.size());
    payload.set_streaming_width(data.size());
    while (true) {
      while (percent_ == 0) wait(changed_);
      payload.set_address(0);
      payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
      sc_time delay;  // It has no use for the data, so it does not wait for them.
      socket->b_transport(payload, delay);
      // At even intervals it could fall into step with another master.
      wait(beat_ * (kBeats * static_cast<double>(random_() % 201) / percent_));
    }
  }

  sc_time beat_;
  int percent_ = 0;
  std::minstd_rand random_;
  sc_core::sc_event changed_;
};

}  // namespace example
