#include "platform/tlm/initiator.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cubesim::platform::peripheral {

Link& Initiator::add_link(Link::Socket& socket) {
  return links_.emplace_back(
      fmt::format("link_{}", links_.size()).c_str(), socket, settings_,
      [this](const Piece& piece, tlm::tlm_response_status status) { on_answer(piece, status); });
}

void Initiator::begin_frame(const sc_core::sc_time& timeout) {
  fault_.reset();
  timeout_ = timeout;
}

template <class Body>
void Initiator::for_each_burst(std::uint64_t address, Bytes data, Body body) {
  const auto burst = static_cast<std::uint64_t>(settings_.burst_bytes);
  while (!data.empty()) {
    const auto bytes = std::min<std::uint64_t>(data.size(), burst - address % burst);
    body(links_[address / burst % links_.size()],
         Piece{address, data.data(), static_cast<unsigned>(bytes)});
    address += bytes;
    data = data.subspan(bytes);
  }
}

void Initiator::send(std::uint64_t address, Bytes data, bool write, Tally& tally) {
  if (fault_) return;
  if (open_ == 0) heard_at_ = sc_core::sc_time_stamp();
  for_each_burst(address, data, [&](Link& link, Piece piece) {
    piece.write = write;
    piece.tally = &tally;
    ++tally.open;
    ++open_;
    link.send(piece);
  });
}

std::optional<std::uint64_t> Initiator::peek(std::uint64_t address, Bytes data) {
  std::optional<std::uint64_t> missing;
  for_each_burst(address, data, [&](Link& link, const Piece& piece) {
    if (!missing && !link.peek(piece)) missing = piece.address;
  });
  return missing;
}

void Initiator::on_answer(const Piece& piece, tlm::tlm_response_status status) {
  heard_at_ = sc_core::sc_time_stamp();
  changed_.notify(sc_core::SC_ZERO_TIME);
  if (piece.tally == nullptr) return;
  --open_;
  --piece.tally->open;
  piece.tally->answered_at = heard_at_;
  if (status == tlm::TLM_OK_RESPONSE) return;
  tlm::tlm_generic_payload named;
  named.set_response_status(status);
  fail({FrameStatus::kMemoryError,
        fmt::format("the memory answered a {} at {:#x} with {}", piece.write ? "write" : "read",
                    piece.address, named.get_response_string()),
        piece.address, status});
}

void Initiator::fail(Fault fault) {
  if (fault_) return;
  fault_ = std::move(fault);
  for (Link& link : links_) link.cancel();
  open_ = 0;
  changed_.notify(sc_core::SC_ZERO_TIME);
}

void Initiator::check_timeout() {
  if (open_ == 0 || !timed_out()) return;
  fail({FrameStatus::kTimeout,
        fmt::format("tlm.timeout: the memory has answered nothing for {} cycles",
                    settings_.timeout)});
}

void Initiator::await_answer() {
  sc_core::wait(heard_at_ + timeout_ - sc_core::sc_time_stamp(), changed_);
}

void Initiator::transfer(std::uint64_t address, Bytes data, bool write) {
  Tally tally;
  send(address, data, write, tally);
  while (tally.open > 0 && !fault_) {
    await_answer();
    check_timeout();
  }
}

void Initiator::drain() {
  while (!std::ranges::all_of(links_, &Link::idle) && !timed_out()) await_answer();
}

}  // namespace cubesim::platform::peripheral
