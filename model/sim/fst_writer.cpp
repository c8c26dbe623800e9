// FST waveforms, by whichever of GTKWave's two libraries Verilator's package ships.
#ifdef CUBESIM_LIBFSTWRITER
#include <fstcpp/fstcpp_writer.h>
#else
#include <gtkwave/fstapi.h>
#endif

#include <fstream>
#include <utility>

#include "base/error.hpp"
#include "sim/wave_writer.hpp"

namespace cubesim::sim {
namespace {

#ifdef CUBESIM_LIBFSTWRITER

class FstFile {
 public:
  FstFile(std::filesystem::path path, std::uint64_t max_bytes)
      : path_(std::move(path)), max_bytes_(max_bytes), writer_(path_.c_str()) {
    writer_.setWriterPackType(fst::WriterPackType::LZ4);
    writer_.setTimecale(-12);
    writer_.setWriter("cubesim");
  }

  [[nodiscard]] static bool opened() { return true; }  // If not, close() finds no header.
  void enter(const std::string& scope) {
    writer_.setScope(fst::Hierarchy::ScopeType::VCD_MODULE, scope, "");
  }
  void leave() { writer_.upscope(); }
  std::uint32_t declare(const std::string& name, std::uint32_t bits) {
    return writer_.createVar(fst::Hierarchy::VarType::VCD_WIRE,
                             fst::Hierarchy::VarDirection::IMPLICIT, bits, name, 0);
  }

  void advance(std::uint64_t time, bool new_block) {
    if (new_block) writer_.flushValueChangeData();
    writer_.emitTimeChange(time);
    if (new_block) full_ = std::filesystem::file_size(path_) >= max_bytes_;
  }
  void change(std::uint32_t handle, std::uint32_t /*bits*/, std::uint64_t value) {
    writer_.emitValueChange(handle, value);
  }
  [[nodiscard]] bool full() const { return full_; }

  /// The library reports no failed write. It writes nothing after one, and the header comes last.
  [[nodiscard]] bool close(std::size_t /*signals*/) {
    writer_.close();
    std::uint64_t header = 0;
    std::ifstream(path_, std::ios::binary)
        .ignore()
        .read(reinterpret_cast<char*>(&header), sizeof header);
    return header != 0;
  }

 private:
  std::filesystem::path path_;
  std::uint64_t max_bytes_;
  fst::Writer writer_;
  bool full_ = false;
};

#else

class FstFile {
 public:
  FstFile(std::filesystem::path path, std::uint64_t max_bytes)
      : path_(std::move(path)), names_(path_.string() + ".hier") {
    if (!opened()) return;
    fstWriterSetPackType(context_, FST_WR_PT_LZ4);
    fstWriterSetTimescaleFromString(context_, "1ps");
    fstWriterSetVersion(context_, "cubesim");
    fstWriterSetDumpSizeLimit(context_, max_bytes);
  }
  FstFile(const FstFile&) = delete;
  FstFile& operator=(const FstFile&) = delete;
  ~FstFile() { fstWriterClose(context_); }

  [[nodiscard]] bool opened() const { return context_ != nullptr; }
  void enter(const std::string& scope) {
    fstWriterSetScope(context_, FST_ST_VCD_MODULE, scope.c_str(), nullptr);
  }
  void leave() { fstWriterSetUpscope(context_); }
  std::uint32_t declare(const std::string& name, std::uint32_t bits) {
    return fstWriterCreateVar(context_, FST_VT_VCD_WIRE, FST_VD_IMPLICIT, bits, name.c_str(), 0);
  }

  void advance(std::uint64_t time, bool new_block) {
    if (new_block) fstWriterFlushContext(context_);
    fstWriterEmitTimeChange(context_, time);
  }
  void change(std::uint32_t handle, std::uint32_t bits, std::uint64_t value) {
    fstWriterEmitValueChange64(context_, handle, bits, value);
  }
  [[nodiscard]] bool full() const { return fstWriterGetDumpSizeLimitReached(context_) != 0; }

  /// The library reports no failed write. The signals' names come last, so read those back.
  [[nodiscard]] bool close(std::size_t signals) {
    fstWriterClose(std::exchange(context_, nullptr));
    auto* reader = fstReaderOpen(path_.c_str());
    if (reader == nullptr) return false;
    std::size_t found = 0;
    while (const fstHier* entry = fstReaderIterateHier(reader)) found += entry->htyp == FST_HT_VAR;
    fstReaderClose(reader);
    return found == signals;
  }

 private:
  std::filesystem::path path_;
  Leftover names_;  ///< The library keeps the signals' names in a side file until it closes.
  decltype(fstWriterCreate("", 1)) context_ = fstWriterCreate(path_.c_str(), 1);
};

#endif

// The size limit is checked as a block ends, so blocks are kept to this many changes.
constexpr std::uint64_t kBlockChanges = std::uint64_t{1} << 20;

class FstWriter final : public WaveWriter {
 public:
  FstWriter(PendingFile& file, const WaveHeader& header)
      : file_(file), fst_(file.temporary(), header.max_bytes) {
    if (!fst_.opened()) fail();
    fst_.enter(header.top);
    for_each_scope(
        header.probes, [&](const std::string& scope) { fst_.enter(scope); },
        [&](const Probe& probe) {
          const auto bits = static_cast<std::uint32_t>(probe.bits);
          signals_.push_back({fst_.declare(declared_name(probe), bits), bits});
        },
        [&] { fst_.leave(); });
    fst_.leave();
  }

  void advance(std::uint64_t time) override {
    const bool new_block = changes_ >= kBlockChanges;
    if (new_block) changes_ = 0;
    fst_.advance(time, new_block);
  }

  void change(std::size_t signal, std::uint64_t value) override {
    fst_.change(signals_[signal].handle, signals_[signal].bits, value);
    ++changes_;
  }

  [[nodiscard]] bool full() const override { return fst_.full(); }

  void close() override {
    if (!fst_.close(signals_.size())) fail();
  }

 private:
  struct Signal {
    std::uint32_t handle;
    std::uint32_t bits;
  };

  [[noreturn]] void fail() const {
    throw RunError("{}: cannot write the waveform; is the disk full?",
                   file_.destination().string());
  }

  PendingFile& file_;
  FstFile fst_;
  std::vector<Signal> signals_;
  std::uint64_t changes_ = 0;
};

}  // namespace

std::unique_ptr<WaveWriter> open_fst(PendingFile& file, const WaveHeader& header) {
  return std::make_unique<FstWriter>(file, header);
}

}  // namespace cubesim::sim
