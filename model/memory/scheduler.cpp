#include "memory/scheduler.hpp"

#include <array>

#include "memory/address_map.hpp"
#include "memory/dram_scheduler.hpp"
#include "memory/named.hpp"
#include "memory/schedulers/fr_fcfs.hpp"
#include "memory/schedulers/write_batcher.hpp"

namespace cubesim::memory {
namespace {

template <class Kind>
std::unique_ptr<Scheduler> make_scheduler(const DramPart& part, const DramPolicy& policy,
                                          std::vector<Issued>* log) {
  return std::make_unique<Kind>(part, policy, log);
}

struct SchedulerKind {
  const char* name;
  decltype(&make_scheduler<DramScheduler>) make;
};

constexpr std::array kSchedulers = {
    SchedulerKind{"in-order", make_scheduler<DramScheduler>},
    SchedulerKind{"fr-fcfs", make_scheduler<FrFcfs>},
};

}  // namespace

params::Names Scheduler::names() {
  return names_in(kSchedulers);
}

std::unique_ptr<Scheduler> Scheduler::make(const DramPart& part, const DramPolicy& policy,
                                           std::vector<Issued>* log) {
  auto scheduler = find_named(kSchedulers, policy.scheduler).make(part, policy, log);
  if (policy.write_batch == 1) return scheduler;
  return std::make_unique<WriteBatcher>(std::move(scheduler), policy.write_batch);
}

void DramPolicy::bind(params::Table& table) {
  table.add("dram.scheduler", scheduler, Scheduler::names(),
            "Whether reads and writes keep their order, or the oldest that is ready goes first.");
  table.add("dram.window", window, {1, 4096}, "bursts",
            "What a scheduler that reorders chooses from, in each module.");
  table.add("dram.page_policy", page_policy, {"open", "closed"},
            "Whether a row stays open until another is needed, or closes after its use.");
  table.add("dram.address_map", address_map, AddressMap::names(),
            "The fields of a burst's address, from the highest bits to the lowest. Xor is the "
            "second, with the row hashed into the bank.");
  table.add("dram.write_batch", write_batch, {1, 1024}, "bursts",
            "Writes that a module holds back, to send them together.");
}

}  // namespace cubesim::memory
