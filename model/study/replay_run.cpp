#include "study/replay_run.hpp"

#include <fmt/format.h>

#include "io/address_trace_reader.hpp"
#include "memory/replay.hpp"
#include "study/earlier_run.hpp"
#include "study/result_folder.hpp"
#include "study/run_record.hpp"
#include "study/unused.hpp"

namespace cubesim::study {

Statistics replay(const std::string& trace, Settings& settings, const std::filesystem::path& folder,
                  const RunContext& context) {
  constexpr std::uint64_t kProgressLines = 1 << 16;
  const memory::Settings& memory = settings.memory;
  const memory::DramPart part = memory.dram.part(memory.timing);
  const int addresses = memory.trace.burst_addresses;
  memory::Replay module(part, memory.policy);
  io::AddressTraceReader reader(trace);
  ResultFolder results(folder);
  retire_earlier_pictures(results, folder);
  const RunRecord record("dram", "replay", context);

  std::optional<std::int64_t> latest;
  bool in_order = true;
  bool may_be_bytes = addresses > part.burst_bytes();
  while (const std::optional<io::TracedRequest> request = reader.next()) {
    if (request->arrival < latest && std::exchange(in_order, false)) {
      context.warn(
          fmt::format("{}: line {}: its clock is before an earlier line's; such a request "
                      "arrives with the one before it",
                      trace, reader.line()));
    }
    latest = std::max(latest.value_or(0), request->arrival);
    if (request->address % addresses != 0 && std::exchange(may_be_bytes, false)) {
      context.warn(
          fmt::format("{}: line {}: a burst is taken to have {} addresses; if these are "
                      "of bytes, set address_trace.burst_addresses={}",
                      trace, reader.line(), addresses, part.burst_bytes()));
    }
    const std::uint64_t burst = request->address / addresses;
    if (burst >> 63 != 0)
      throw InputError("{}: line {}: the address is beyond the last burst, 2^63 - 1", trace,
                       reader.line());
    module.add(static_cast<std::int64_t>(burst), request->write, *latest);
    if (reader.line() % kProgressLines == 0) context.progress(reader.share_read());
  }
  if (!latest) throw InputError("{}: it has no requests", trace);

  Statistics stats = record.complete(module.conclude());
  stats.add("input", trace, "", "The input, as it was named.");
  results.commit(settings.table(), stats);
  warn_of(unused_in_replay(settings), context);
  return stats;
}

}  // namespace cubesim::study
