#include "io/address_trace_reader.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kTraceChunk = std::size_t{1} << 16;
constexpr std::uint64_t kLatestArrival = 1'000'000'000'000'000;

bool has_hex_prefix(std::string_view word) {
  return word.starts_with("0x") || word.starts_with("0X");
}

std::uint64_t traced_number(std::string_view word, int base, const char* what) {
  const std::string_view digits = base == 16 && has_hex_prefix(word) ? word.substr(2) : word;
  std::uint64_t value = 0;
  const char* const first = std::to_address(digits.begin());
  const auto [end, error] = std::from_chars(first, first + digits.size(), value, base);
  if (error == std::errc::result_out_of_range)
    throw InputError("the {} {} has more than 64 bits", what, quoted_word(word));
  if (error != std::errc() || end != first + digits.size()) {
    throw InputError("the {} must be a whole {} number, and is {}", what,
                     base == 16 ? "hexadecimal" : "decimal", quoted_word(word));
  }
  return value;
}

bool is_traced_write(std::string_view word) {
  constexpr std::array<std::string_view, 6> kReads = {"READ",     "read",    "R",
                                                      "P_MEM_RD", "P_FETCH", "IFETCH"};
  constexpr std::array<std::string_view, 5> kWrites = {"WRITE", "write", "W", "P_MEM_WR", "BOFF"};
  if (std::ranges::find(kReads, word) != kReads.end()) return false;
  if (std::ranges::find(kWrites, word) != kWrites.end()) return true;
  throw InputError("expected READ or WRITE after the address, and found {}", quoted_word(word));
}

std::optional<TracedRequest> parse_request(std::string_view line) {
  const auto is_space = [](char letter) { return letter == ' ' || letter == '\t'; };
  const auto word = [&] {
    while (!line.empty() && is_space(line.front())) line.remove_prefix(1);
    const std::string_view found(line.begin(), std::ranges::find_if(line, is_space));
    line.remove_prefix(found.size());
    return found;
  };
  line = line.substr(0, line.find('#'));
  const std::string_view first = word();
  if (first.empty()) return std::nullopt;
  const std::string_view second = word();
  if (second.empty()) {
    throw InputError("expected ADDRESS READ|WRITE CLOCK or LD|ST ADDRESS, and found only {}",
                     quoted_word(first));
  }
  TracedRequest request{};
  if (first == "LD" || first == "ST") {
    request = {traced_number(second, has_hex_prefix(second) ? 16 : 10, "address"), first == "ST",
               0};
  } else {
    request = {traced_number(first, 16, "address"), is_traced_write(second), 0};
    // Without its clock, a line for DRAMsim3 has probably been cut short.
    const std::string_view clock = word();
    if (clock.empty() && second.size() > 1)
      throw InputError("the clock is missing after {}", second);
    const std::uint64_t arrival = clock.empty() ? 0 : traced_number(clock, 10, "clock");
    if (arrival > kLatestArrival)
      throw InputError("the clock {} is beyond {}", arrival, kLatestArrival);
    request.arrival = static_cast<std::int64_t>(arrival);
  }
  if (const std::string_view more = word(); !more.empty())
    throw InputError("{} follows a whole request", quoted_word(more));
  return request;
}

}  // namespace

AddressTraceReader::AddressTraceReader(std::string name)
    : name_(std::move(name)), file_(nullptr, gzclose) {
  if (std::error_code error; !std::filesystem::is_fifo(name_, error))
    size_ = naming_file(name_, [&] { return readable_size(name_); });
  file_.reset(gzopen(name_.c_str(), "rb"));
  if (!file_) throw InputError("{}: {}", name_, std::strerror(errno));
}

double AddressTraceReader::share_read() const {
  return size_ == 0 ? 0 : static_cast<double>(gzoffset(file_.get())) / static_cast<double>(size_);
}

bool AddressTraceReader::read_more() {
  std::string chunk(kTraceChunk, '\0');
  const int count = gzread(file_.get(), chunk.data(), kTraceChunk);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO) throw InputError("{}: {}", name_, std::strerror(errno));
  if (status != Z_OK) throw InputError("{}: its gzip data is damaged or cut short", name_);
  chunk.resize(count);
  const bool first = !std::exchange(started_, true);
  wide_ = first ? is_wide_text(std::string_view(chunk).substr(0, 4)) : wide_;
  // All but comments is ASCII, which UTF-16 and UTF-32 only pad with zeros.
  if (wide_) std::erase(chunk, '\0');
  if (first && wide_) chunk.erase(0, chunk.find_first_not_of("\xfe\xff"));
  if (first && chunk.starts_with(kByteOrderMark)) chunk.erase(0, kByteOrderMark.size());
  text_.erase(0, std::exchange(parsed_, 0));
  text_ += chunk;
  return count > 0;
}

std::optional<std::string_view> AddressTraceReader::next_line() {
  for (bool more = true;; more = read_more()) {
    const std::string_view left = std::string_view(text_).substr(parsed_);
    const auto length = static_cast<std::size_t>(
        std::ranges::find_if(left, [](char letter) { return letter == '\n' || letter == '\r'; }) -
        left.begin());
    if (length > kTraceChunk)
      throw InputError("{}: line {}: it has over {} bytes, so this is no address trace", name_,
                       line_ + 1, kTraceChunk);
    // The next chunk may have the second half of a line's end.
    if (more && length + 1 >= left.size()) continue;
    if (left.empty()) return std::nullopt;
    parsed_ = std::min(parsed_ + length + (left.substr(length).starts_with("\r\n") ? 2 : 1),
                       text_.size());
    ++line_;
    return left.substr(0, length);
  }
}

std::optional<TracedRequest> AddressTraceReader::next() {
  while (const std::optional<std::string_view> text = next_line()) {
    try {
      if (const std::optional<TracedRequest> request = parse_request(*text)) return request;
    } catch (const InputError& error) {
      throw InputError("{}: line {}: {}", name_, line_, error.what());
    }
  }
  return std::nullopt;
}

}  // namespace cubesim::io
