// A platform around a peripheral: a host, and a memory that checks the base protocol while it
// answers in every way that the protocol allows.
#pragma once

#include <tlm_utils/peq_with_get.h>

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <sstream>
#include <stdexcept>

#include "platform/tlm.hpp"
#include "support/isolated.hpp"
#include "support/random.hpp"

namespace cubesim::tb::tlm_bench {

using Payload = tlm::tlm_generic_payload;
using sc_core::sc_time;
namespace reg = platform::reg;

inline void insist(bool holds, const char* rule) {
  if (!holds) throw std::logic_error(std::string("the initiator breaks a rule: ") + rule);
}

inline double now_ns() {
  return sc_core::sc_time_stamp() / sc_time(1, sc_core::SC_NS);
}

/// What all of a memory's ports share.
struct Store {
  std::vector<unsigned char> bytes = std::vector<unsigned char>(1 << 20);
  /// The longest of its random delays. With 0 it still chooses its phases at random.
  int longest_ns = 0;
  /// If not 0, it takes each request at once, and answers after exactly this long.
  int fixed_ns = 0;
  std::int64_t transactions = 0;
  std::int64_t failing = -1;  ///< The number of the one that gets an error.
  std::uint64_t failed_at = 0;
  bool silent = false;
  /// What debug transport shows: the bytes, unless this has some. Nothing, if it is blind.
  std::vector<unsigned char> shown;
  bool blind = false;
  std::map<std::string, double> seen;
};

class CheckedMemory final : public sc_core::sc_module, tlm::tlm_fw_transport_if<> {
 public:
  CheckedMemory(const sc_core::sc_module_name& name, Store& store,
                const platform::TlmSettings& settings, int index)
      : sc_module(name), store_(store), settings_(settings), index_(index), random_(index + 1) {
    socket.bind(static_cast<tlm::tlm_fw_transport_if<>&>(*this));
    SC_THREAD(end_requests);
    SC_THREAD(respond);
  }

  [[nodiscard]] bool idle() const { return open_.empty(); }

  tlm::tlm_target_socket<> socket{"socket"};

 private:
  SC_HAS_PROCESS(CheckedMemory);

  sc_time some_time() {
    return {static_cast<double>(random_.between(0, store_.longest_ns)), sc_core::SC_NS};
  }

  void admit(Payload& payload) {
    const unsigned length = payload.get_data_length();
    const std::uint64_t address = payload.get_address();
    const auto burst = static_cast<unsigned>(settings_.burst_bytes);
    insist(payload.has_mm() && payload.get_ref_count() == 1, "a payload that nobody else holds");
    insist(payload.get_response_status() == tlm::TLM_INCOMPLETE_RESPONSE, "the status is reset");
    insist(!payload.is_dmi_allowed(), "the DMI hint is reset");
    insist(payload.get_extension<Mark>() == nullptr, "automatic extensions are freed");
    insist(length > 0 && payload.get_streaming_width() == length, "no streaming");
    insist(address % burst + length <= burst, "within a burst");
    insist(address / burst % settings_.sockets == index_, "bursts are interleaved");
    insist(settings_.whole_bursts ? length == burst : payload.get_byte_enable_ptr() == nullptr,
           "whole bursts, or else no byte enables");
    open_.insert(&payload);
    insist(std::ssize(open_) <= settings_.outstanding, "tlm.outstanding");
    double& most = store_.seen["outstanding"];
    most = std::max(most, static_cast<double>(open_.size()));
    payload.set_auto_extension(new Mark);
    // Like an interconnect, it keeps some payloads beyond their end.
    payload.acquire();
    kept_.push_back(&payload);
    if (kept_.size() <= 3) return;
    kept_.front()->release();
    kept_.pop_front();
  }

  /// The access happens as late as it can, so that responses out of order are accesses out of
  /// order.
  void execute(Payload& payload) {
    const std::uint64_t address = payload.get_address();
    const unsigned length = payload.get_data_length();
    payload.set_address(0);
    payload.set_dmi_allowed(true);
    if (store_.transactions++ == store_.failing || address + length > store_.bytes.size()) {
      store_.failed_at = address;
      payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
      return;
    }
    const unsigned char* enables = payload.get_byte_enable_ptr();
    for (unsigned at = 0; at < length; ++at) {
      if (enables != nullptr && enables[at % payload.get_byte_enable_length()] == 0) continue;
      if (payload.is_read()) payload.get_data_ptr()[at] = store_.bytes[address + at];
      if (payload.is_write()) store_.bytes[address + at] = payload.get_data_ptr()[at];
    }
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }

  void b_transport(Payload& payload, sc_time& delay) override {
    insist(settings_.transport == platform::Transport::kBlocking, "tlm.transport");
    admit(payload);
    while (store_.silent) wait(1, sc_core::SC_US);
    if (store_.fixed_ns == 0 && random_.chance(0.5)) wait(some_time());
    execute(payload);
    delay += store_.fixed_ns > 0 ? sc_time(store_.fixed_ns, sc_core::SC_NS) : some_time();
    open_.erase(&payload);
  }

  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    insist(settings_.transport == platform::Transport::kFourPhase, "tlm.transport");
    const sc_time& now = sc_core::sc_time_stamp();
    if (phase == tlm::END_RESP) {
      insist(responding_ == &payload && now + delay >= response_at_, "END_RESP after BEGIN_RESP");
      open_.erase(std::exchange(responding_, nullptr));
      response_ended_.notify(delay);
      return random_.chance(0.5) ? tlm::TLM_COMPLETED : tlm::TLM_ACCEPTED;
    }
    insist(phase == tlm::BEGIN_REQ, "a request starts with BEGIN_REQ");
    insist(requesting_ == nullptr && now + delay >= request_free_at_, "the request exclusion rule");
    admit(payload);
    if (store_.fixed_ns > 0) {
      due_.notify(payload, sc_time(store_.fixed_ns, sc_core::SC_NS));
      phase = tlm::END_REQ;
      return tlm::TLM_UPDATED;
    }
    // The last three of these ways answer on the return path.
    const int way = random_.between(0, responding_ == nullptr && !store_.silent ? 4 : 2);
    ++store_.seen["way " + std::to_string(way)];
    if (way < 2) {
      requesting_ = &payload;
      (way == 0 ? to_end_ : due_).notify(payload, some_time());  // A response implies END_REQ.
      return tlm::TLM_ACCEPTED;
    }
    delay += some_time() / 4;
    request_free_at_ = now + delay;
    if (way == 2) {
      due_.notify(payload, delay + 4 * some_time());
      phase = tlm::END_REQ;
      return tlm::TLM_UPDATED;
    }
    execute(payload);
    if (way == 3) {
      open_.erase(&payload);
      return tlm::TLM_COMPLETED;
    }
    responding_ = &payload;
    response_at_ = now + delay;
    phase = tlm::BEGIN_RESP;
    return tlm::TLM_UPDATED;
  }

  Payload& next_of(tlm_utils::peq_with_get<Payload>& queue) {
    Payload* payload = nullptr;
    while ((payload = queue.get_next_transaction()) == nullptr) wait(queue.get_event());
    return *payload;
  }

  void end_requests() {
    while (true) {
      Payload& payload = next_of(to_end_);
      tlm::tlm_phase phase = tlm::END_REQ;
      sc_time delay = some_time() / 4;
      requesting_ = nullptr;
      request_free_at_ = sc_core::sc_time_stamp() + delay;
      due_.notify(payload, delay + 4 * some_time());
      insist(socket->nb_transport_bw(payload, phase, delay) == tlm::TLM_ACCEPTED, "END_REQ");
    }
  }

  void respond() {
    while (true) {
      Payload& payload = next_of(due_);
      while (store_.silent) wait(1, sc_core::SC_US);
      while (responding_ != nullptr) wait(response_ended_);
      if (payload.get_extension<Mark>()->number < latest_) ++store_.seen["overtaken"];
      latest_ = payload.get_extension<Mark>()->number;
      execute(payload);
      tlm::tlm_phase phase = tlm::BEGIN_RESP;
      sc_time delay = store_.fixed_ns > 0 ? sc_time() : some_time() / 4;
      responding_ = &payload;
      response_at_ = sc_core::sc_time_stamp() + delay;
      if (requesting_ == &payload) {
        requesting_ = nullptr;
        request_free_at_ = response_at_;
      }
      if (socket->nb_transport_bw(payload, phase, delay) != tlm::TLM_ACCEPTED)
        open_.erase(std::exchange(responding_, nullptr));
    }
  }

  bool get_direct_mem_ptr(Payload& /*payload*/, tlm::tlm_dmi& /*dmi*/) override {
    insist(false, "no DMI, which would take the time away from the memory");
    return false;
  }

  unsigned transport_dbg(Payload& payload) override {
    insist(payload.is_read(), "debug transport only reads");
    const auto& bytes = store_.shown.empty() ? store_.bytes : store_.shown;
    if (store_.blind || payload.get_address() + payload.get_data_length() > bytes.size()) return 0;
    std::copy_n(&bytes[payload.get_address()], payload.get_data_length(), payload.get_data_ptr());
    return payload.get_data_length();
  }

  struct Mark : tlm::tlm_extension<Mark> {
    [[nodiscard]] tlm_extension_base* clone() const override { return new Mark(*this); }
    void copy_from(const tlm_extension_base& /*other*/) override {}
    static inline std::int64_t made = 0;
    std::int64_t number = ++made;
  };

  Store& store_;
  platform::TlmSettings settings_;
  unsigned index_;
  Random random_;
  std::set<Payload*> open_;
  std::deque<Payload*> kept_;
  Payload* requesting_ = nullptr;
  Payload* responding_ = nullptr;
  std::int64_t latest_ = 0;
  sc_time request_free_at_;
  sc_time response_at_;
  tlm_utils::peq_with_get<Payload> to_end_{"to_end"};
  tlm_utils::peq_with_get<Payload> due_{"due"};
  sc_core::sc_event response_ended_;
};

inline platform::PeripheralSettings peripheral_with(const std::string& assignments) {
  platform::PeripheralSettings settings;
  std::istringstream words(assignments);
  for (std::string word; words >> word;) settings.set(word);
  return settings;
}

/// `software` is the host's thread.
class Board final : public sc_core::sc_module, tlm::tlm_bw_transport_if<> {
 public:
  Board(const sc_core::sc_module_name& name, const platform::PeripheralSettings& settings,
        std::function<void(Board&)> software)
      : sc_module(name), device("device", settings), software_(std::move(software)) {
    sc_core::sc_report_handler::set_actions("cubesim", sc_core::SC_WARNING, sc_core::SC_DO_NOTHING);
    socket.bind(static_cast<tlm::tlm_bw_transport_if<>&>(*this));
    socket.bind(device.registers);
    device.interrupt.bind(interrupt);
    for (int port = 0; port < settings.tlm.sockets; ++port) {
      device.memory[port].bind(
          ports_.emplace_back(sc_core::sc_gen_unique_name("memory"), store, settings.tlm, port)
              .socket);
    }
    SC_THREAD(run);
  }

  static void fill(Payload& payload, tlm::tlm_command command, std::uint64_t offset, void* data,
                   unsigned bytes) {
    payload.set_command(command);
    payload.set_address(offset);
    payload.set_data_ptr(static_cast<unsigned char*>(data));
    payload.set_data_length(bytes);
    payload.set_streaming_width(bytes);
  }
  tlm::tlm_response_status send(Payload& payload, sc_time delay = {}) {
    socket->b_transport(payload, delay);
    return payload.get_response_status();
  }
  template <class T>
  tlm::tlm_response_status write(std::uint64_t offset, T value, const sc_time& delay = {}) {
    Payload payload;
    fill(payload, tlm::TLM_WRITE_COMMAND, offset, &value, sizeof value);
    return send(payload, delay);
  }
  template <class T>
  T read(std::uint64_t offset) {
    T value{};
    Payload payload;
    fill(payload, tlm::TLM_READ_COMMAND, offset, &value, sizeof value);
    send(payload);
    return value;
  }
  void set_parameters(std::string text) {
    Payload payload;
    fill(payload, tlm::TLM_WRITE_COMMAND, reg::kParameters, text.data(), text.size() + 1);
    send(payload);
  }

  /// Notes the frame's end under NAME.status, NAME.cycles, NAME.ns and NAME.message.
  void frame(Record& record, const std::string& name, const std::function<void()>& meanwhile = {}) {
    const double start = now_ns();
    write(reg::kControl, reg::kStart);
    if (meanwhile) meanwhile();
    wait(interrupt.posedge_event());
    insist(store.silent || std::ranges::all_of(ports_, &CheckedMemory::idle),
           "nothing is under way at the interrupt");
    record.numbers[name + ".status"] = {static_cast<double>(read<std::uint32_t>(reg::kStatus))};
    record.numbers[name + ".cycles"] = {static_cast<double>(read<std::uint64_t>(reg::kCycles))};
    record.numbers[name + ".ns"] = {now_ns() - start};
    record.texts[name + ".message"] = read<std::array<char, 512>>(reg::kMessage).data();
  }

  platform::Peripheral<> device;
  Store store;
  tlm::tlm_initiator_socket<> socket{"socket"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};

 private:
  SC_HAS_PROCESS(Board);
  void run() { software_(*this); }
  tlm::tlm_sync_enum nb_transport_bw(Payload& /*payload*/, tlm::tlm_phase& /*phase*/,
                                     sc_time& /*delay*/) override {
    throw std::logic_error("the registers answer on the return path");
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*start*/, sc_dt::uint64 /*end*/) override {}

  std::deque<CheckedMemory> ports_;
  std::function<void(Board&)> software_;
};

/// One board, in a child.
inline Record on_board(const std::string& assignments,
                       const std::function<void(Board&, Record&)>& software) {
  return isolated([&](Record& record) {
    Board board("board", peripheral_with(assignments), [&](Board& own) { software(own, record); });
    sc_core::sc_start();
    for (const auto& [name, count] : board.store.seen) record.numbers[name] = {count};
  });
}

}  // namespace cubesim::tb::tlm_bench
