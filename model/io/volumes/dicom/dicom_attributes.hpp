// The attributes of a DICOM file, or of one of its frames, as text and as numbers.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/volumes/dicom/dicom_tags.hpp"

namespace cubesim::io::dicom {

class Attributes {
 public:
  /// From the GDCM module's text: the file's attributes, and then those of each frame that has any.
  static std::vector<Attributes> parse(std::string_view text);

  void set(const Tag& tag, std::string value) { values_[tag.code] = std::move(value); }
  /// What this frame lacks is looked up in `file`, which must outlive it.
  void inherit(const Attributes& file) { file_ = &file; }

  /// Empty if it is absent.
  [[nodiscard]] std::string_view text(const Tag& tag) const;
  [[nodiscard]] bool has(const Tag& tag) const { return !text(tag).empty(); }
  /// Whether one of its values is this word.
  [[nodiscard]] bool lists(const Tag& tag, std::string_view word) const;
  /// None, or at least `least`. Throws InputError for fewer, or for a word that is no number.
  [[nodiscard]] std::vector<double> numbers(const Tag& tag, std::size_t least = 1) const;
  [[nodiscard]] double number(const Tag& tag, double otherwise) const;
  /// For an attribute that is seldom needed, and should not get a file refused.
  [[nodiscard]] std::optional<double> hint(const Tag& tag) const;

 private:
  std::map<std::uint32_t, std::string> values_;
  const Attributes* file_ = nullptr;
};

}  // namespace cubesim::io::dicom
