#include "memory/controller.hpp"

#include <fmt/format.h>

#include "memory/external.hpp"

namespace cubesim::memory {

Controller::Controller(const sc_core::sc_module_name& name, sim::Clock& clock,
                       const Settings& settings, int voxel_bytes, int grain)
    : Unit(name, clock),
      queue_depth_(settings.queue_depth),
      queue_room_(settings.queue_depth),
      queues_bursts_(settings.queues_bursts()),
      window_(settings.is_dram() && settings.policy.reorders() ? settings.policy.window : 0),
      grain_(grain),
      turn_(settings.turn),
      voxel_bytes_(voxel_bytes),
      modules_(settings.mapping,
               {clock.simulation().settings().pipelines.value_or(1), settings.block, grain}),
      external_(settings.external) {
  if (!settings.is_dram()) return;
  dram_.emplace(settings, clock, voxel_bytes, grain);
  // A burst answers a request for each of its voxels.
  constexpr int kMostRoom = 8192;
  if (queues_bursts_) queue_room_ = std::min(queue_depth_ * dram_->burst_voxels(), kMostRoom);
}

void Controller::lay_out(Address size) {
  if (dram_) dram_->lay_out(size, modules_.mapping());
}

bool Controller::arbitrate() {
  std::size_t next = owner_;
  const auto step = [&] { next = next + 1 == clients_.size() ? 0 : next + 1; };
  if (served_in_turn_ == turn_) step();
  for (std::size_t tried = 0; tried < clients_.size(); ++tried, step()) {
    if (clients_[next].state != Gate::State::kAsking) continue;
    served_in_turn_ = next == owner_ ? std::min(served_in_turn_ + 1, turn_) : 1;
    owner_ = next;
    return true;
  }
  return false;
}

void Controller::serve(Client& client) {
  const Access access = client.gate->take();
  int cycles = 1;
  if (access.row.count > 0) {
    ++client.requests;
    cycles = access.write ? modules_.write(access.row, access.enabled)
                          : modules_.read(access.row, access.enabled);
  }
  free_from_ = now() + cycles;
  if (!dram_) {
    client.gate->done_in(free_from_);
    if (external_ == nullptr) return;
    client.gate->await_decision();
    external_->request(access);
    ++unanswered_;
    return;
  }
  const auto modules =
      access.row.count > 0 ? modules_.latest_modules() : std::span<const std::uint16_t>();
  const sim::Cycle done = dram_->serve(static_cast<int>(owner_), access, modules, cycles, now());
  client.gate->done_in(done == sim::kNever ? free_from_ : std::max(done, free_from_));
  if (done == sim::kNever) client.gate->await_decision();
  if (queues_bursts_ && !dram_->started_bursts()) client.gate->do_not_count();
}

void Controller::take_decisions() {
  if (!dram_ || dram_->next_decision() == sim::kNever) return;
  if (dram_->next_decision() <= now()) {
    dram_->decide(now());
    for (int port = 0; port < std::ssize(clients_); ++port) {
      while (const auto done = dram_->take_decided(port)) clients_[port].gate->decided(*done);
    }
  }
  if (dram_->next_decision() != sim::kNever) sleep_until(dram_->next_decision());
}

void Controller::take_answers() {
  for (; external_->next_answered(); --unanswered_) clients_.front().gate->decided(now());
  stay_awake();
}

sim::Activity Controller::tick() {
  if (unanswered_ > 0) take_answers();
  take_decisions();
  for (Client& client : clients_) client.state = client.gate->look();
  const bool conflict = now() < free_from_;
  const bool serves = !conflict && arbitrate();
  sim::Activity waiting = sim::Activity::kIdle;
  for (Client& client : clients_) {
    const bool owns = &client == &clients_[owner_];
    if (serves && owns) {
      serve(client);
      continue;
    }
    client.gate->refuse();
    if (client.state == Gate::State::kAsking && !owns) {
      ++client.contention;
      stay_awake();
    } else if (client.state == Gate::State::kFullOfWaiting) {
      waiting = queue_stall_;
    } else if (client.state == Gate::State::kFullOfDone && waiting != queue_stall_) {
      waiting = output_stall_;
    }
  }
  if (conflict) wake(free_from_);
  return serves ? sim::Activity::kBusy : conflict ? conflict_stall_ : waiting;
}

void Controller::add_probes(sim::ProbeList& probes) const {
  probes.add("owner", 8, [this] { return owner_; });
  probes.add("conflicts", 48, [this] { return modules_.conflicts(); });
  if (dram_) dram_->add_probes(probes);
}

void Controller::conclude(Statistics& stats) {
  modules_.counts().report_in_full(
      voxel_bytes_, dram_ ? std::optional(dram_->peak_bytes_per_second()) : std::nullopt, stats);
  if (dram_) dram_->conclude(stats);
  report_ports(stats);
  if (const auto held = std::ssize(clients_) * queue_depth_;
      held < window_ && window_ > DramPolicy().window) {
    clock().simulation().context().warn(
        fmt::format("dram.window: the ports' queues hold only {} of its {} bursts; raise "
                    "memory.queue_depth too",
                    held, window_));
  }
}

void Controller::report_ports(Statistics& stats) const {
  std::uint64_t contention = 0;
  Latencies latencies;
  for (const Client& client : clients_) {
    const std::string prefix = "memory.ports." + client.gate->name();
    stats.add(prefix + ".requests", client.requests, "", "Requests through this port.");
    stats.add(prefix + ".contention", client.contention, "cycles",
              "Cycles in which its request waited while another port had the modules.");
    stats.add(prefix + ".waiting", client.gate->waiting, "cycles",
              "Cycles in which its oldest request waited for a module or for the DRAM.");
    stats.add(prefix + ".mean_occupancy",
              static_cast<double>(client.gate->queued_cycles) / stats.number("cycles"), "requests",
              "What its queue held, on average.");
    stats.add(prefix + ".peak_occupancy", client.gate->most_queued, "requests",
              "The most that its queue held.");
    contention += client.contention;
    latencies.add(client.gate->latencies);
  }
  latencies.report("cycles",
                   "From the controller's taking a request to its being done, on average.", stats);
  stats.add("memory.contention", contention, "cycles", "The sum of the ports' contention.");
}

}  // namespace cubesim::memory
