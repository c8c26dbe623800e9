#include "platform/tlm/link.hpp"

#include <algorithm>

namespace cubesim::platform::peripheral {

Link::Link(const sc_core::sc_module_name& name, Socket& socket, const TlmSettings& settings,
           Answered answered)
    : sc_module(name), socket_(socket), settings_(settings), answered_(std::move(answered)) {
  SC_THREAD(run);
}

void Link::send(const Piece& piece) {
  waiting_.push_back(piece);
  work_.notify(sc_core::SC_ZERO_TIME);
}

void Link::cancel() {
  waiting_.clear();
  for (Transaction* transaction : under_way_) transaction->piece.tally = nullptr;
}

bool Link::peek(const Piece& piece) {
  tlm::tlm_generic_payload payload;
  payload.set_read();
  payload.set_address(piece.address);
  payload.set_data_ptr(piece.data);
  payload.set_data_length(piece.bytes);
  payload.set_streaming_width(piece.bytes);
  return socket_->transport_dbg(payload) == piece.bytes;
}

void Link::run() {
  while (true) {
    const sc_core::sc_time& now = sc_core::sc_time_stamp();
    if (!expected_.empty() && expected_.begin()->first <= now) {
      const auto [transaction, step] = expected_.extract(expected_.begin()).mapped();
      take(*transaction, step);
    } else if (can_send()) {
      begin_request(make_transaction());
    } else {
      if (!expected_.empty()) work_.notify(expected_.begin()->first - now);
      wait(work_);
    }
  }
}

bool Link::can_send() const {
  const int most = settings_.transport == Transport::kBlocking ? 1 : settings_.outstanding;
  if (waiting_.empty() || requesting_ != nullptr || std::ssize(under_way_) >= most) return false;
  const Piece& next = waiting_.front();
  return std::ranges::none_of(under_way_, [&](const Transaction* transaction) {
    const Piece& other = transaction->piece;
    return (next.write || other.write) && next.address < other.address + other.bytes &&
           other.address < next.address + next.bytes;
  });
}

unsigned Link::margin(const Piece& piece) const {
  return settings_.whole_bursts ? piece.address % settings_.burst_bytes : 0;
}

Link::Transaction& Link::make_transaction() {
  if (free_.empty()) free_.push_back(&pool_.emplace_back(static_cast<tlm_mm_interface*>(this)));
  Transaction& transaction = *free_.back();
  free_.pop_back();
  transaction.acquire();
  under_way_.push_back(&transaction);
  const Piece& piece = transaction.piece = waiting_.front();
  waiting_.pop_front();

  const unsigned length = settings_.whole_bursts ? settings_.burst_bytes : piece.bytes;
  transaction.data.assign(length, 0);
  if (piece.write) std::copy_n(piece.data, piece.bytes, &transaction.data[margin(piece)]);
  const bool partial = piece.write && length > piece.bytes;
  if (partial) {
    transaction.enables.assign(length, TLM_BYTE_DISABLED);
    std::fill_n(&transaction.enables[margin(piece)], piece.bytes, TLM_BYTE_ENABLED);
  }
  transaction.set_command(piece.write ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND);
  transaction.set_address(piece.address - margin(piece));
  transaction.set_data_ptr(transaction.data.data());
  transaction.set_data_length(length);
  transaction.set_streaming_width(length);
  transaction.set_byte_enable_ptr(partial ? transaction.enables.data() : nullptr);
  transaction.set_byte_enable_length(partial ? length : 0);
  transaction.set_dmi_allowed(false);
  transaction.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  return transaction;
}

void Link::begin_request(Transaction& transaction) {
  sc_core::sc_time delay;
  if (settings_.transport == Transport::kBlocking) {
    socket_->b_transport(transaction, delay);
    expect(transaction, Step::kCompleted, delay);
    return;
  }
  requesting_ = &transaction;
  tlm::tlm_phase phase = tlm::BEGIN_REQ;
  const tlm::tlm_sync_enum result = socket_->nb_transport_fw(transaction, phase, delay);
  if (result == tlm::TLM_UPDATED) expect(transaction, phase, delay);
  if (result == tlm::TLM_COMPLETED) expect(transaction, Step::kCompleted, delay);
}

tlm::tlm_sync_enum Link::nb_transport_bw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                         sc_core::sc_time& delay) {
  if (phase != tlm::END_REQ && phase != tlm::BEGIN_RESP) return tlm::TLM_ACCEPTED;
  const auto found = std::find(under_way_.begin(), under_way_.end(), &payload);
  if (found == under_way_.end()) {
    const std::string text = std::string(name()) + ": a phase came for no transaction under way";
    SC_REPORT_ERROR("cubesim", text.c_str());
  } else {
    expect(**found, phase, delay);
  }
  return tlm::TLM_ACCEPTED;
}

void Link::expect(Transaction& transaction, const tlm::tlm_phase& phase,
                  const sc_core::sc_time& delay) {
  if (phase == tlm::END_REQ) expect(transaction, Step::kEndRequest, delay);
  if (phase == tlm::BEGIN_RESP) expect(transaction, Step::kBeginResponse, delay);
}

void Link::expect(Transaction& transaction, Step step, const sc_core::sc_time& delay) {
  expected_.emplace(sc_core::sc_time_stamp() + delay, std::pair(&transaction, step));
  work_.notify(delay);
}

void Link::take(Transaction& transaction, Step step) {
  if (requesting_ == &transaction) requesting_ = nullptr;  // A response implies END_REQ.
  if (step == Step::kEndRequest) return;
  const Piece piece = transaction.piece;
  const tlm::tlm_response_status status = transaction.get_response_status();
  if (piece.tally != nullptr && !piece.write && status == tlm::TLM_OK_RESPONSE)
    std::copy_n(&transaction.data[margin(piece)], piece.bytes, piece.data);
  std::erase(under_way_, &transaction);
  answered_(piece, status);
  if (step == Step::kBeginResponse) {
    tlm::tlm_phase phase = tlm::END_RESP;
    sc_core::sc_time delay;
    socket_->nb_transport_fw(transaction, phase, delay);
  }
  transaction.release();
}

void Link::free(tlm::tlm_generic_payload* payload) {
  payload->reset();
  free_.push_back(static_cast<Transaction*>(payload));
}

}  // namespace cubesim::platform::peripheral
