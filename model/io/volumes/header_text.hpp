// A header that people may have typed or edited: its lines, in any encoding, and its fields.
#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <istream>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {

inline constexpr std::size_t kMaxHeaderBytes = std::size_t{4} << 20;

/// A file's bytes, or its text in UTF-8 if it has been saved as UTF-16 or UTF-32.
std::unique_ptr<std::istream> open_text(const std::filesystem::path& path);

/// What open_text() gives from `position` on, decoded.
std::string text_from(const std::filesystem::path& path, std::uint64_t position);

/// The lines at the start of a file, which may go on with samples, and then with more lines.
class HeaderLines {
 public:
  explicit HeaderLines(const std::filesystem::path& path);

  /// Without its line end. Throws InputError once the lines come to 4 MiB.
  std::optional<std::string> next();
  /// The next that is not blank, trimmed.
  std::optional<std::string> next_filled();
  /// Throws InputError at the end of the file.
  int next_byte();
  /// The start of the next word, in lower case, which stays unread.
  std::string peek_word();
  /// Passes samples that are written as text. False if the file ends first.
  bool skip_words(std::uint64_t count);

  [[nodiscard]] std::uint64_t position() const { return at_; }
  void seek(std::uint64_t position);
  /// Where binary samples start. Throws InputError if the file has been saved as UTF-16.
  [[nodiscard]] std::uint64_t offset() const;

 private:
  int take();

  bool wide_;
  std::unique_ptr<std::istream> text_;
  std::uint64_t at_ = 0;
  std::size_t line_bytes_ = 0;
};

/// Names match in any case. Each getter throws InputError, naming the field, for a bad value.
class HeaderFields {
 public:
  /// Throws InputError if the field has another value already.
  void add(const std::string& name, const std::string& value);

  [[nodiscard]] bool has(const std::string& name) const;
  /// Of names that mean the same, the first that is there, or else the first.
  [[nodiscard]] std::string either(std::initializer_list<const char*> names) const;

  [[nodiscard]] const std::string& text(const std::string& name) const;
  [[nodiscard]] bool flag(const std::string& name, bool otherwise) const;
  [[nodiscard]] std::int64_t integer(const std::string& name, std::int64_t otherwise) const;
  [[nodiscard]] double number(const std::string& name, double otherwise) const;
  [[nodiscard]] glm::dvec3 vector(const std::string& name, double otherwise) const;
  [[nodiscard]] std::vector<std::int64_t> integers(const std::string& name,
                                                   std::size_t count) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& name, std::size_t count) const;

  /// What `meanings` has for the value in lower case.
  template <class T>
  [[nodiscard]] T choice(const std::string& name, const std::map<std::string, T>& meanings) const {
    std::vector<std::string> known;
    known.reserve(meanings.size());
    for (const auto& each : meanings) known.push_back(each.first);
    return meanings.at(one_of(name, known));
  }
  [[nodiscard]] std::string one_of(const std::string& name,
                                   const std::vector<std::string>& known) const;

 private:
  std::map<std::string, std::string> values_;
};

/// Throws InputError, naming the field, for a word that is no such number.
template <class Number>
Number number_in(const std::string& field, const std::string& word) {
  if (const std::optional<Number> number = parse_number<Number>(word)) return *number;
  throw InputError(
      "{}: '{}' is not a {}", field, word,
      std::is_integral_v<Number> ? "whole number" : "number; decimals take a point, not a comma");
}

/// The pieces between blanks.
std::vector<std::string> words_in(std::string_view text);

}  // namespace cubesim::io
