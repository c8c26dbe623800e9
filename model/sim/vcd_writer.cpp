// SystemC's own VCD tracing has no window and no size limit, and ignores a full disk.
#include <fmt/format.h>

#include <iterator>

#include "sim/wave_writer.hpp"

namespace cubesim::sim {
namespace {

constexpr std::size_t kFlushBytes = std::size_t{1} << 16;

std::string identifier(std::size_t signal) {
  constexpr std::size_t kLetters = '~' - '%' + 1;  // Leaves out # and $, which mislead parsers.
  std::string code;
  do {
    code += static_cast<char>('%' + signal % kLetters);
    signal /= kLetters;
  } while (signal != 0);
  return code;
}

class VcdWriter final : public WaveWriter {
 public:
  VcdWriter(PendingFile& file, const WaveHeader& header)
      : file_(file), max_bytes_(header.max_bytes) {
    text_ = "$version cubesim $end\n$timescale 1ps $end\n$scope module " + header.top + " $end\n";
    for_each_scope(
        header.probes,
        [&](const std::string& unit) { text_ += "$scope module " + unit + " $end\n"; },
        [&](const Probe& probe) {
          signals_.push_back({identifier(signals_.size()), probe.bits > 1});
          text_ += fmt::format("$var wire {} {} {} $end\n", probe.bits, signals_.back().code,
                               declared_name(probe));
        },
        [&] { text_ += "$upscope $end\n"; });
    text_ += "$upscope $end\n$enddefinitions $end\n";
  }

  void advance(std::uint64_t time) override {
    if (text_.size() >= kFlushBytes) flush();
    fmt::format_to(std::back_inserter(text_), "#{}\n", time);
  }

  void change(std::size_t signal, std::uint64_t value) override {
    const auto& [code, vector] = signals_[signal];
    if (vector) {
      fmt::format_to(std::back_inserter(text_), "b{:b} {}\n", value, code);
    } else {
      fmt::format_to(std::back_inserter(text_), "{}{}\n", value, code);
    }
  }

  [[nodiscard]] bool full() const override { return written_ + text_.size() >= max_bytes_; }
  void close() override { flush(); }

 private:
  struct Signal {
    std::string code;
    bool vector;
  };

  void flush() {
    file_.write(text_);
    written_ += text_.size();
    text_.clear();
  }

  PendingFile& file_;
  std::uint64_t max_bytes_;
  std::uint64_t written_ = 0;
  std::vector<Signal> signals_;
  std::string text_;
};

}  // namespace

std::unique_ptr<WaveWriter> open_vcd(PendingFile& file, const WaveHeader& header) {
  return std::make_unique<VcdWriter>(file, header);
}

}  // namespace cubesim::sim
