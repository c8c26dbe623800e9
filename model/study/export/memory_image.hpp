// The contents of a memory, as the text that Verilog's $readmemh reads.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cubesim::study {

/// It has a word a line, and all its words must have the same width.
class MemoryImage {
 public:
  /// The description becomes a comment on the first line.
  explicit MemoryImage(const std::string& description);

  /// Appends the low `bits` of a value, 1 to 64, to the word, which grows from its lowest bits.
  MemoryImage& field(std::uint64_t value, int bits);
  /// Throws InputError once the image is too large to be of use in a simulator.
  void end_word();
  /// A word of one field.
  void word(std::uint64_t value, int bits) { field(value, bits).end_word(); }

  [[nodiscard]] int words() const { return words_; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
  int words_ = 0;
  std::vector<std::uint8_t> digits_;  ///< Of the word so far, from the lowest.
  int bits_ = 0;
};

}  // namespace cubesim::study
