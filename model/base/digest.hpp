// A fingerprint of any amount of data, for telling whether it is what it was.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace cubesim {

class Digest {
 public:
  /// Pieces are told apart, so that "ab", "c" is not "a", "bc".
  Digest& add(std::string_view bytes);
  template <class T>
  Digest& add_all(std::span<const T> values) {
    return add({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
  }
  /// Twenty hexadecimal digits.
  [[nodiscard]] std::string text() const;

 private:
  std::string hashes_;
};

}  // namespace cubesim
