// One module's bursts as text, for another DRAM simulator.
#pragma once

#include <cstdint>
#include <string>

#include "base/pending_file.hpp"
#include "base/run_context.hpp"
#include "memory/settings.hpp"

namespace cubesim::memory {

class AddressTrace {
 public:
  AddressTrace(const AddressTraceSettings& settings, int max_megabytes);

  [[nodiscard]] int module() const { return module_; }
  void add(std::int64_t burst, bool write, std::int64_t clock);
  void close(const RunContext& context);

 private:
  void flush();

  PendingFile file_;
  TraceFormat format_;
  int module_;
  int burst_addresses_;
  std::int64_t room_;
  bool cut_short_ = false;
  std::string lines_;
};

}  // namespace cubesim::memory
