// The channel between two units: a queue with a valid-ready handshake at each end.
//
// Both handshakes come from registers. An entry pushed in one cycle is valid in the next, and a
// slot freed in one cycle is ready in the next, so no result depends on the order in which units
// tick, and two entries keep up one transfer a cycle. Between clock domains each of those two
// messages also passes a synchronizer.
//
// An entry is small. Lane data stays with the unit that made it, and the entry points there.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "sim/simulation.hpp"
#include "sim/stall_pattern.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {

/// Flip-flops in a synchronizer, and the entries that keep a crossing at full throughput.
inline constexpr int kSynchronizerStages = 2;
inline constexpr int kCrossingDepth = 8;

/// One end of a channel, as waveforms and deadlock reports see it.
class Port {
 public:
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;
  virtual ~Port() = default;

  [[nodiscard]] Unit& owner() const { return owner_; }
  [[nodiscard]] const Unit& peer() const { return *peer_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_input() const { return input_; }
  [[nodiscard]] std::uint64_t transfers() const { return transfers_; }
  [[nodiscard]] bool is_bound() const { return peer_ != nullptr; }
  [[nodiscard]] bool is_open() const { return open_channel_ != nullptr; }

  /// Gives the port a channel with no unit at its other end, in place of any that it has. Nothing
  /// passes but what drive() says. A run does this to each port that is not bound.
  virtual void open() {}
  virtual void reset() {}
  virtual void visit_state(StateVisitor& visitor) { visitor.counter(transfers_); }

  // The handshake in the present cycle, for observers that run after the units.
  [[nodiscard]] virtual bool valid_now() const = 0;
  [[nodiscard]] virtual bool ready_now() const = 0;

 protected:
  Port(Unit& owner, std::string name, bool input)
      : owner_(owner), name_(std::move(name)), input_(input) {
    owner.ports_.push_back(this);
  }
  void note_transfer() {
    ++transfers_;
    last_transfer_ = owner_.now();
    owner_.stay_awake();
  }
  [[nodiscard]] bool transferred_now() const { return last_transfer_ == owner_.clock().present(); }
  void keep(std::shared_ptr<void> open_channel) { open_channel_ = std::move(open_channel); }

 private:
  template <class T>
  friend class Channel;

  Unit& owner_;
  const Unit* peer_ = nullptr;
  std::string name_;
  bool input_;
  std::uint64_t transfers_ = 0;
  Cycle last_transfer_ = kNever;
  std::shared_ptr<void> open_channel_;
};

template <class T>
class Channel;

template <class T>
class Input final : public Port {
 public:
  explicit Input(Unit& owner, std::string name = "in") : Port(owner, std::move(name), true) {}

  /// The entry on offer, or null. It stays readable for this cycle, also once accepted.
  const T* peek() { return offered_ = channel_->front(); }

  /// Drives ready, after peek(). Returns whether the entry was taken.
  bool accept(bool ready) {
    ready_ = ready;
    if (!ready || offered_ == nullptr) return false;
    if (owner().settling()) [[unlikely]]
      return true;
    channel_->pop();
    note_transfer();
    return true;
  }

  void open() override { keep(std::make_shared<Channel<T>>(*this)); }
  /// For an open port: the entry on offer in the coming cycle, or null.
  void drive(const T* item) {
    channel_->head_->valid_from = item != nullptr ? 0 : kNever;
    if (item != nullptr) channel_->head_->item = *item;
  }
  void reset() override {
    ready_ = false;
    if (channel_ != nullptr) channel_->clear();
  }

  [[nodiscard]] bool valid_now() const override {
    return transferred_now() || channel_->valid_in(owner().clock().present());
  }
  [[nodiscard]] bool ready_now() const override { return ready_; }

 private:
  friend class Channel<T>;
  Channel<T>* channel_ = nullptr;
  const T* offered_ = nullptr;
  bool ready_ = false;
};

template <class T>
class Output final : public Port {
 public:
  explicit Output(Unit& owner, std::string name = "out") : Port(owner, std::move(name), false) {}

  /// Drives valid and the data; null is a bubble. Returns false if the item must be offered
  /// again. The item must stay in place until the next tick, for observers.
  bool offer(const T* item) {
    item_ = item;
    if (item == nullptr) return true;
    if (owner().settling()) [[unlikely]]
      return ready();
    if (!channel_->try_push(*item)) return false;
    note_transfer();
    return true;
  }

  /// What offer() would find, for a unit whose other signals depend on it. It wakes nobody.
  [[nodiscard]] bool ready() const { return channel_->ready_in(owner().now()); }

  void open() override { keep(std::make_shared<Channel<T>>(*this)); }
  /// For an open port: whether an entry is taken in the coming cycle.
  void drive(bool ready) { channel_->tail_->free_from = ready ? 0 : kNever; }
  void reset() override { item_ = nullptr; }
  void visit_state(StateVisitor& visitor) override {
    Port::visit_state(visitor);
    channel_->visit_state(visitor);
  }

  [[nodiscard]] const T* item() const { return item_; }
  [[nodiscard]] int depth() const {
    return is_bound() ? channel_->depth() : owner().clock().simulation().settings().channel_depth;
  }
  [[nodiscard]] bool valid_now() const override { return item_ != nullptr; }
  [[nodiscard]] bool ready_now() const override {
    return transferred_now() || channel_->ready_in(owner().clock().present());
  }

 private:
  friend class Channel<T>;
  Channel<T>* channel_ = nullptr;
  const T* item_ = nullptr;
};

enum class Link : std::uint8_t { kSameClock, kCrossing };

/// The entries of the channel with this channel_key().
inline int channel_depth(const Settings& settings, const std::string& key, Link link) {
  return link == Link::kCrossing ? settings.own_depth(key).value_or(kCrossingDepth)
                                 : settings.depth_of(key);
}

/// The cycle in which `reader` learns of what `writer` does in `cycle`. The writer's register
/// changes as its cycle ends, and a synchronizer's first flip-flop sees that at the next edge
/// after.
inline Cycle arrival(Cycle cycle, const Clock& writer, const Clock& reader, Link link) {
  const Cycle changed = cycle + 1;
  return (&writer == &reader ? changed : changed * writer.period() / reader.period()) +
         (link == Link::kCrossing ? kSynchronizerStages : 0);
}

template <class T>
class Channel {
 public:
  /// `name` picks the channel's depth, names its statistics and seeds its random stalls. By default
  /// it is the producer's and its port's.
  Channel(Output<T>& from, Input<T>& to, Link link = Link::kSameClock, const std::string& name = "")
      : producer_(from.owner()),
        consumer_(to.owner()),
        link_(link),
        name_(name.empty() ? producer_.basename() + ("." + from.name()) : name),
        stalls_(settings(), name_),
        slots_(channel_depth(settings(), channel_key(name_), link)),
        occupancy_(producer_.clock().simulation().add_channel(
            {channel_key(name_), depth(), consumer_.clock().period()})),
        head_(slots_.data()),
        tail_(head_) {
    from.channel_ = to.channel_ = this;
    from.peer_ = &consumer_;
    to.peer_ = &producer_;
  }
  /// These two are for Port::open().
  explicit Channel(Input<T>& to) : Channel(to.owner()) {
    to.channel_ = this;
    to.peer_ = &producer_;
  }
  explicit Channel(Output<T>& from) : Channel(from.owner()) {
    from.channel_ = this;
    from.peer_ = &consumer_;
    tail_->free_from = kNever;
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;

  [[nodiscard]] int depth() const { return static_cast<int>(slots_.size()); }

 private:
  friend class Input<T>;
  friend class Output<T>;

  struct Slot {
    T item{};
    Cycle valid_from = kNever;  ///< In the consumer's cycles.
    Cycle free_from = 0;        ///< In the producer's.
  };

  explicit Channel(Unit& owner)
      : producer_(owner),
        consumer_(owner),
        link_(Link::kSameClock),
        stalls_(Settings{}, name_),
        slots_(settings().channel_depth),
        unreported_(new Occupancy{name_, 0, 0}),
        occupancy_(*unreported_),
        head_(slots_.data()),
        tail_(head_) {}

  /// Only within one clock domain.
  void visit_state(StateVisitor& visitor) {
    Slot* slot = head_;
    for (std::size_t count = 0; count < slots_.size(); ++count, step(slot)) {
      visitor.cycle(slot->valid_from);
      if (slot->free_from != kNever) slot->free_from = std::max(slot->free_from, visitor.next);
      visitor.cycle(slot->free_from);
    }
    visitor.value(producer_waits_);
    visitor.value(consumer_waits_);
    visitor.counter(occupancy_.entries);
    visitor.counter(occupancy_.entry_cycles);
  }

  void clear() {
    std::ranges::fill(slots_, Slot{});
    head_ = tail_ = slots_.data();
  }

  [[nodiscard]] const Settings& settings() const {
    return producer_.clock().simulation().settings();
  }
  [[nodiscard]] bool valid_in(Cycle cycle) const { return head_->valid_from <= cycle; }
  [[nodiscard]] bool ready_in(Cycle cycle) const {
    return tail_->free_from <= cycle && !stalls_.stalls(cycle);
  }

  [[nodiscard]] Cycle arrival(const Unit& writer, const Unit& reader) const {
    if (delay_ != 0) [[likely]]
      return writer.now() + delay_;
    return sim::arrival(writer.now(), writer.clock(), reader.clock(), link_);
  }
  void step(Slot*& slot) { slot = slot == last_ ? slots_.data() : slot + 1; }

  const T* front() {
    consumer_waits_ = !valid_in(consumer_.now());
    if (!consumer_waits_) return &head_->item;
    consumer_.wake(head_->valid_from);
    return nullptr;
  }

  void pop() {
    occupancy_.note_take(consumer_.now(), [this](int behind) {
      const std::ptrdiff_t to_last = last_ - head_;
      return (behind <= to_last ? head_[behind] : slots_[behind - to_last - 1]).valid_from;
    });
    head_->valid_from = kNever;
    head_->free_from = arrival(consumer_, producer_);
    if (producer_waits_) producer_.wake(head_->free_from);
    step(head_);
  }

  bool try_push(const T& item) {
    producer_waits_ = !ready_in(producer_.now());
    if (producer_waits_) {
      if (!stalls_.permanent()) producer_.wake(std::max(tail_->free_from, producer_.now() + 1));
      return false;
    }
    tail_->item = item;
    tail_->free_from = kNever;
    tail_->valid_from = arrival(producer_, consumer_);
    if (consumer_waits_) consumer_.wake(tail_->valid_from);
    step(tail_);
    return true;
  }

  Unit& producer_;
  Unit& consumer_;
  Link link_;
  std::string name_;
  StallPattern stalls_;
  std::vector<Slot> slots_;
  std::unique_ptr<Occupancy> unreported_;
  Occupancy& occupancy_;
  Slot* head_;
  Slot* tail_;
  Slot* last_ = &slots_.back();
  /// What arrival() adds, or 0 between two clocks.
  Cycle delay_ = &producer_.clock() == &consumer_.clock()
                     ? sim::arrival(0, producer_.clock(), producer_.clock(), link_)
                     : 0;
  bool producer_waits_ = false;
  bool consumer_waits_ = true;
};

}  // namespace cubesim::sim
