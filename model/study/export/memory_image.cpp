#include "study/export/memory_image.hpp"

#include "base/error.hpp"

namespace cubesim::study {

MemoryImage::MemoryImage(const std::string& description) : text_("// " + description + "\n") {}

MemoryImage& MemoryImage::field(std::uint64_t value, int bits) {
  for (int bit = 0; bit < bits; ++bit, ++bits_) {
    if (bits_ % 4 == 0) digits_.push_back(0);
    digits_.back() |= static_cast<std::uint8_t>((value >> bit & 1) << bits_ % 4);
  }
  return *this;
}

void MemoryImage::end_word() {
  constexpr std::size_t kMostMegabytes = 512;
  for (std::size_t digit = digits_.size(); digit > 0; --digit)
    text_ += "0123456789abcdef"[digits_[digit - 1]];
  text_ += '\n';
  ++words_;
  digits_.clear();
  bits_ = 0;
  if (text_.size() > kMostMegabytes << 20) {
    throw InputError("a memory image of the testbench would be over {} MB; export a smaller scene",
                     kMostMegabytes);
  }
}

}  // namespace cubesim::study
