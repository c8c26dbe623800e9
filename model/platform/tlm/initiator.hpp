// The peripheral's way to memory: it cuts requests into bursts, deals them to the sockets, and
// keeps the first fault of a frame. After a fault it sends nothing more.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "platform/tlm/link.hpp"

namespace cubesim::platform::peripheral {

struct Fault {
  FrameStatus status;
  std::string message;
  std::uint64_t address = 0;
  std::int32_t response = 0;
};

class Initiator {
 public:
  using Bytes = std::span<unsigned char>;

  explicit Initiator(const TlmSettings& settings) : settings_(settings) {}

  /// During elaboration.
  Link& add_link(Link::Socket& socket);

  void begin_frame(const sc_core::sc_time& timeout);
  void send(std::uint64_t address, Bytes data, bool write, Tally& tally);
  /// By debug transport. Returns the first address that could not be read, if any.
  std::optional<std::uint64_t> peek(std::uint64_t address, Bytes data);
  void fail(Fault fault);
  [[nodiscard]] const std::optional<Fault>& fault() const { return fault_; }
  /// Fails if the memory has been silent for too long.
  void check_timeout();

  // These two wait, so they are for a thread.
  void transfer(std::uint64_t address, Bytes data, bool write);
  /// Until nothing is under way, or the memory has been silent for too long.
  void drain();

 private:
  template <class Body>
  void for_each_burst(std::uint64_t address, Bytes data, Body body);
  void on_answer(const Piece& piece, tlm::tlm_response_status status);
  [[nodiscard]] bool timed_out() const { return sc_core::sc_time_stamp() - heard_at_ >= timeout_; }
  void await_answer();

  TlmSettings settings_;
  std::deque<Link> links_;
  std::optional<Fault> fault_;
  std::size_t open_ = 0;  ///< Pieces that somebody waits for.
  sc_core::sc_time timeout_;
  sc_core::sc_time heard_at_;
  sc_core::sc_event changed_;
};

}  // namespace cubesim::platform::peripheral
