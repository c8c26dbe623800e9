#include "memory/address_trace.hpp"

#include <fmt/format.h>

#include <iterator>

namespace cubesim::memory {
namespace {

constexpr std::size_t kChunk = std::size_t{1} << 16;

}  // namespace

AddressTrace::AddressTrace(const AddressTraceSettings& settings, int max_megabytes)
    : file_(settings.file),
      format_(settings.format),
      module_(settings.module),
      burst_addresses_(settings.burst_addresses),
      room_(std::int64_t{max_megabytes} * 1000000) {}

void AddressTrace::add(std::int64_t burst, bool write, std::int64_t clock) {
  cut_short_ = room_ <= 0;
  if (cut_short_) return;
  const std::int64_t address = burst * burst_addresses_;
  if (format_ == TraceFormat::kDramsim3) {
    fmt::format_to(std::back_inserter(lines_), "0x{:X} {} {}\n", address, write ? "WRITE" : "READ",
                   clock);
  } else {
    fmt::format_to(std::back_inserter(lines_), "{} 0x{:X}\n", write ? "ST" : "LD", address);
  }
  if (lines_.size() >= kChunk) flush();
}

void AddressTrace::flush() {
  file_.write(lines_);
  room_ -= static_cast<std::int64_t>(lines_.size());
  lines_.clear();
}

void AddressTrace::close(const RunContext& context) {
  flush();
  file_.commit();
  if (cut_short_) {
    context.warn(fmt::format("{}: the address trace reached trace.max_megabytes, and ends there",
                             file_.destination().string()));
  }
}

}  // namespace cubesim::memory
