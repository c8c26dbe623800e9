// Reads an address trace a line at a time, so that its length does not matter. It may be gzipped,
// or a pipe. A line is `ADDRESS READ|WRITE CLOCK` as for DRAMsim3, `LD|ST ADDRESS` as for Ramulator
// 2, or `ADDRESS R|W` as for Ramulator 1. A # starts a comment.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct gzFile_s;

namespace cubesim::io {

struct TracedRequest {
  std::uint64_t address;
  bool write;
  std::int64_t arrival;  ///< 0 where the format has none.
};

/// Throws InputError with the file's name, and the line's number if the fault is in one.
class AddressTraceReader {
 public:
  explicit AddressTraceReader(std::string name);

  /// Nothing at the end.
  std::optional<TracedRequest> next();
  [[nodiscard]] std::uint64_t line() const { return line_; }
  /// 0 for a pipe.
  [[nodiscard]] double share_read() const;

 private:
  std::optional<std::string_view> next_line();
  bool read_more();

  std::string name_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::uint64_t size_ = 0;
  std::string text_;  ///< What is not yet parsed starts at `parsed_`.
  std::size_t parsed_ = 0;
  std::uint64_t line_ = 0;
  bool started_ = false;
  bool wide_ = false;
};

}  // namespace cubesim::io
