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
  memory::Replay module(memory.dram.part(memory.timing), memory.policy);
  io::AddressTraceReader reader(trace);
  ResultFolder results(folder);
  retire_earlier_pictures(results, folder);
  const RunRecord record("dram", "replay", context);

  std::optional<std::int64_t> latest;
  bool in_order = true;
  while (const std::optional<io::TracedRequest> request = reader.next()) {
    if (request->arrival < latest && std::exchange(in_order, false)) {
      context.warn(
          fmt::format("{}: line {}: its clock is before an earlier line's; such a request "
                      "arrives with the one before it",
                      trace, reader.line()));
    }
    latest = std::max(latest.value_or(0), request->arrival);
    const std::uint64_t burst = request->address / memory.trace.burst_addresses;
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
