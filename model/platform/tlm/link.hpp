// One initiator socket, and the base protocol on it. Pieces go out in order, and may be answered
// in any. So a piece waits while it overlaps one that is under way, if either is a write.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <vector>

#include "platform/tlm.hpp"

namespace cubesim::platform::peripheral {

/// Counts the pieces of one request.
struct Tally {
  std::size_t open = 0;
  sc_core::sc_time answered_at;  ///< Of the latest.
};

/// Bytes within one burst.
struct Piece {
  std::uint64_t address = 0;
  unsigned char* data = nullptr;
  unsigned bytes = 0;
  bool write = false;
  Tally* tally = nullptr;  ///< Null once nobody waits for it.
};

class Link final : public sc_core::sc_module,
                   public tlm::tlm_bw_transport_if<>,
                   tlm::tlm_mm_interface {
 public:
  using Socket = sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>;
  /// Is called at the time of each response, with a read's data in place.
  using Answered = std::function<void(Piece, tlm::tlm_response_status)>;

  Link(const sc_core::sc_module_name& name, Socket& socket, const TlmSettings& settings,
       Answered answered);

  /// Its data must last until it is answered or cancelled.
  void send(const Piece& piece);
  /// Drops what has not gone out, and lets go of the data of what has.
  void cancel();
  [[nodiscard]] bool idle() const { return waiting_.empty() && under_way_.empty(); }
  /// By debug transport. Returns whether all of it came.
  bool peek(const Piece& piece);

  tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  void invalidate_direct_mem_ptr(sc_dt::uint64 /*start*/, sc_dt::uint64 /*end*/) override {}

 private:
  SC_HAS_PROCESS(Link);

  struct Transaction : tlm::tlm_generic_payload {
    using tlm_generic_payload::tlm_generic_payload;
    Piece piece;
    std::vector<unsigned char> data;
    std::vector<unsigned char> enables;
  };
  enum class Step : std::uint8_t { kEndRequest, kBeginResponse, kCompleted };

  void run();
  [[nodiscard]] bool can_send() const;
  /// A whole burst's bytes before the piece.
  [[nodiscard]] unsigned margin(const Piece& piece) const;
  Transaction& make_transaction();
  void begin_request(Transaction& transaction);
  /// Notes a phase from the target, for the time that it is annotated with.
  void expect(Transaction& transaction, const tlm::tlm_phase& phase, const sc_core::sc_time& delay);
  void expect(Transaction& transaction, Step step, const sc_core::sc_time& delay);
  void take(Transaction& transaction, Step step);
  void free(tlm::tlm_generic_payload* payload) override;

  Socket& socket_;
  TlmSettings settings_;
  Answered answered_;
  std::deque<Piece> waiting_;
  std::vector<Transaction*> under_way_;
  Transaction* requesting_ = nullptr;  ///< Between its BEGIN_REQ and its END_REQ.
  std::multimap<sc_core::sc_time, std::pair<Transaction*, Step>> expected_;
  sc_core::sc_event work_;
  std::deque<Transaction> pool_;
  std::vector<Transaction*> free_;
};

}  // namespace cubesim::platform::peripheral
