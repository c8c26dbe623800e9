// A header that people may have typed or edited: its lines, in any encoding, and its fields.
#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {

/// The lines at the start of a file, which may go on with samples.
class HeaderLines {
 public:
  explicit HeaderLines(const std::filesystem::path& path);

  /// Without its line end. Throws InputError past 4 MiB.
  std::optional<std::string> next();
  /// The next that is not blank, trimmed.
  std::optional<std::string> next_filled();

  /// Where binary samples start. Throws InputError if the file has been saved as UTF-16.
  [[nodiscard]] std::uint64_t offset() const;
  /// All that follows, decoded.
  [[nodiscard]] std::string rest() const;

 private:
  std::filesystem::path path_;
  bool wide_;
  std::string text_;
  std::size_t at_ = 0;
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
