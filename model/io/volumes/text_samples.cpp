#include "io/volumes/text_samples.hpp"

#include <algorithm>
#include <bit>
#include <cctype>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

std::string_view take_word(std::string_view& text) {
  constexpr std::string_view kBetween = " \t\r\n\f\v,";
  text.remove_prefix(std::min(text.find_first_not_of(kBetween), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(kBetween));
  text.remove_prefix(word.size());
  return word;
}

void read_numbers(std::string_view text, const SampleType& type, TextForm form,
                  std::span<std::byte> samples) {
  const std::size_t count = samples.size() / type.bytes;
  const char* hint = text.find(',') == std::string_view::npos
                         ? ""
                         : "; a comma parts two samples, and decimals take a point";
  for (std::size_t index = 0; index < count; ++index) {
    const std::string_view word = take_word(text);
    if (word.empty())
      throw InputError("truncated: it ends before element {} of {}", index + 1, count);
    if (!type.parse(word, &samples[index * type.bytes])) {
      throw InputError("element {} is '{}', which is no {}", index + 1, word.substr(0, 40),
                       type.name);
    }
  }
  const std::string_view more = take_word(text);
  if (more.empty() || (form == TextForm::kNumbersThenKeyword && !parse_number<double>(more)))
    return;
  throw InputError("oversized: it has more than the {} samples that its size needs{}", count, hint);
}

void read_hex(std::string_view text, std::span<std::byte> bytes) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::size_t count = 0;
  for (const unsigned char letter : text) {
    if (std::isspace(letter) != 0) continue;
    const std::size_t digit = kHexDigits.find(static_cast<char>(std::tolower(letter)));
    if (digit == std::string_view::npos) throw InputError("hex digit {} is not one", count + 1);
    if (count / 2 == bytes.size()) throw InputError("oversized: it has more than {} digits", count);
    bytes[count / 2] = bytes[count / 2] << 4 | static_cast<std::byte>(digit);
    ++count;
  }
  if (count / 2 < bytes.size()) {
    throw InputError("truncated: it has {} of {} hex digits", count, 2 * bytes.size());
  }
}

std::vector<std::byte> samples_in(std::string_view text, const SampleType& type,
                                  std::uint64_t bytes, TextForm form) {
  const std::uint64_t count = bytes / type.bytes;
  if (text.size() < count) throw InputError("truncated: it is too short for {} samples", count);
  require_memory(static_cast<double>(bytes), "its samples");
  std::vector<std::byte> samples(bytes);
  form == TextForm::kHex ? read_hex(text, samples) : read_numbers(text, type, form, samples);
  return samples;
}

}  // namespace

void take_text_samples(VolumeFile& file, std::function<std::string()> text, TextForm form) {
  if (form != TextForm::kHex) file.big_endian = std::endian::native == std::endian::big;
  file.open = [text = std::move(text), type = file.type, bytes = file.bytes(), form,
               samples = std::make_shared<std::vector<std::byte>>()] {
    if (samples->empty()) *samples = samples_in(text(), *type, bytes, form);
    return open_memory({samples, samples->data()});
  };
}

}  // namespace cubesim::io
