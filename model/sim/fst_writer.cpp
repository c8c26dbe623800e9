// GTKWave's own FST library, as Verilator's package ships it.
#include <gtkwave/fstapi.h>

#include <utility>

#include "base/error.hpp"
#include "sim/wave_writer.hpp"

namespace cubesim::sim {
namespace {

// The library checks the size limit as it ends a block, so blocks are kept to this many changes.
constexpr std::uint64_t kBlockChanges = std::uint64_t{1} << 20;

class FstWriter final : public WaveWriter {
 public:
  FstWriter(PendingFile& file, const WaveHeader& header)
      : file_(file),
        names_(file.temporary().string() + ".hier"),
        context_(fstWriterCreate(file.temporary().c_str(), 1)) {
    if (context_ == nullptr) fail();
    fstWriterSetPackType(context_, FST_WR_PT_LZ4);
    fstWriterSetTimescaleFromString(context_, "1ps");
    fstWriterSetVersion(context_, "cubesim");
    fstWriterSetDumpSizeLimit(context_, header.max_bytes);
    const auto enter = [&](const std::string& scope) {
      fstWriterSetScope(context_, FST_ST_VCD_MODULE, scope.c_str(), nullptr);
    };
    enter(header.top);
    for_each_scope(
        header.probes, enter,
        [&](const Probe& probe) {
          const auto bits = static_cast<std::uint32_t>(probe.bits);
          signals_.push_back({fstWriterCreateVar(context_, FST_VT_VCD_WIRE, FST_VD_IMPLICIT, bits,
                                                 declared_name(probe).c_str(), 0),
                              bits});
        },
        [&] { fstWriterSetUpscope(context_); });
    fstWriterSetUpscope(context_);
  }
  FstWriter(const FstWriter&) = delete;
  FstWriter& operator=(const FstWriter&) = delete;
  ~FstWriter() override { fstWriterClose(context_); }

  void advance(std::uint64_t time) override {
    if (changes_ >= kBlockChanges) {
      fstWriterFlushContext(context_);
      changes_ = 0;
    }
    fstWriterEmitTimeChange(context_, time);
  }

  void change(std::size_t signal, std::uint64_t value) override {
    fstWriterEmitValueChange64(context_, signals_[signal].handle, signals_[signal].bits, value);
    ++changes_;
  }

  [[nodiscard]] bool full() const override {
    return fstWriterGetDumpSizeLimitReached(context_) != 0;
  }

  void close() override {
    fstWriterClose(std::exchange(context_, nullptr));
    // The library reports no failed write. The signals' names come last, so read those back.
    void* reader = fstReaderOpen(file_.temporary().c_str());
    std::size_t found = 0;
    if (reader != nullptr) {
      while (const fstHier* entry = fstReaderIterateHier(reader)) {
        found += entry->htyp == FST_HT_VAR;
      }
      fstReaderClose(reader);
    }
    if (found != signals_.size()) fail();
  }

 private:
  struct Signal {
    fstHandle handle;
    std::uint32_t bits;
  };

  [[noreturn]] void fail() const {
    throw RunError("{}: cannot write the waveform; is the disk full?",
                   file_.destination().string());
  }

  PendingFile& file_;
  Leftover names_;  ///< The library keeps the signals' names in a side file until it closes.
  void* context_;
  std::vector<Signal> signals_;
  std::uint64_t changes_ = 0;
};

}  // namespace

std::unique_ptr<WaveWriter> open_fst(PendingFile& file, const WaveHeader& header) {
  return std::make_unique<FstWriter>(file, header);
}

}  // namespace cubesim::sim
