#include "memory/controller.hpp"

namespace cubesim::memory {

Controller::Controller(const sc_core::sc_module_name& name, sim::Clock& clock,
                       const Settings& settings, int voxel_bytes)
    : Unit(name, clock),
      queue_depth_(settings.queue_depth),
      turn_(settings.turn),
      voxel_bytes_(voxel_bytes),
      modules_(settings.mapping,
               {clock.simulation().settings().pipelines.value_or(1), settings.block}) {
  if (settings.is_dram()) dram_.emplace(settings, clock, voxel_bytes);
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
  sim::Cycle done = free_from_ = now() + cycles;
  if (dram_) {
    const auto modules =
        access.row.count > 0 ? modules_.latest_modules() : std::span<const std::uint16_t>();
    done = std::max(done, dram_->serve(static_cast<int>(owner_), access, modules, cycles, now()));
  }
  client.gate->done_in(done);
}

sim::Activity Controller::tick() {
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
}

void Controller::conclude(Statistics& stats) {
  modules_.counts().report_in_full(
      voxel_bytes_, dram_ ? std::optional(dram_->peak_bytes_per_second()) : std::nullopt, stats);
  if (dram_) dram_->conclude(stats);
  std::uint64_t contention = 0;
  for (const Client& client : clients_) {
    const std::string prefix = "memory.ports." + client.gate->name();
    stats.add(prefix + ".requests", client.requests, "", "Requests through this port.");
    stats.add(prefix + ".contention", client.contention, "cycles",
              "Cycles in which its request waited while another port had the modules.");
    stats.add(prefix + ".waiting", client.gate->waiting, "cycles",
              "Cycles in which its oldest request waited for a module or for the DRAM.");
    contention += client.contention;
  }
  stats.add("memory.contention", contention, "cycles", "The sum of the ports' contention.");
}

}  // namespace cubesim::memory
