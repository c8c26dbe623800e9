#include "io/meshes/mesh_text.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "base/text.hpp"

namespace cubesim::io {

/// The length of a backslash and line end that stand here, or 0.
std::size_t MeshText::continuation(std::size_t at) const {
  if (left_[at] != '\\' || !continued) return 0;
  const std::size_t end = left_.find_first_not_of(" \t", at + 1);
  return end != std::string_view::npos && left_[end] == '\n' ? end + 1 - at : 0;
}

void MeshText::skip_spaces(bool across_lines) {
  while (!left_.empty()) {
    std::size_t length = 1;
    if (left_[0] == '\n') {
      if (!across_lines) return;
      ++line_;
    } else if (left_[0] == '#') {
      length = std::min(left_.find('\n'), left_.size());
    } else if (static_cast<unsigned char>(left_[0]) > ' ') {
      length = continuation(0);
      if (length == 0) return;
      ++line_;
    }
    left_.remove_prefix(length);
  }
}

bool MeshText::next_line() {
  if (std::exchange(started_, true) && !wrapped) {
    while (!word().empty()) continue;
  }
  skip_spaces(true);
  ended_ = left_.empty();
  return !ended_;
}

void MeshText::next_row(std::string_view what) {
  if (!next_line()) throw InputError("truncated: it ends before {}", what);
}

std::string_view MeshText::word() {
  skip_spaces(wrapped);
  std::size_t length = 0;
  while (length < left_.size() && static_cast<unsigned char>(left_[length]) > ' ' &&
         continuation(length) == 0) {
    // Microsoft's C library writes 1.#INF and 1.#QNAN, which are not comments.
    if (left_[length] == '#' && !left_.substr(0, length).ends_with("1.")) break;
    ++length;
  }
  const std::string_view found = left_.substr(0, length);
  left_.remove_prefix(length);
  return found;
}

glm::dvec3 MeshText::point() {
  glm::dvec3 point;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string_view coordinate = word();
    if (coordinate.empty()) throw InputError("a vertex needs three coordinates");
    point[axis] = to_number(coordinate);
  }
  return point;
}

double MeshText::to_number(std::string_view word) {
  if (const std::optional<double> value = parse_number<double>(word)) return *value;
  if (word.empty()) throw InputError("a number is missing");
  for (const char* special : {"1.#INF", "1.#IND", "1.#QNAN"}) {
    if (word.find(special) <= 1) return std::nan("");
  }
  throw InputError("{} is not a finite number{}", quoted_word(word),
                   word.find(',') != std::string_view::npos
                       ? "; spaces separate numbers, and decimals take a point, not a comma"
                       : "");
}

std::uint64_t MeshText::to_count(std::string_view word) {
  if (const auto value = parse_number<std::uint64_t>(word)) return *value;
  const double value = to_number(word);
  if (value >= 0 && value < 1e18 && value == std::floor(value)) {
    return static_cast<std::uint64_t>(value);
  }
  throw InputError("{} is not a count", quoted_word(word));
}

std::string quoted_word(std::string_view word) {
  std::string shown = valid_utf8(std::string(word.substr(0, 60)));
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' '; }, '?');
  return "'" + shown + "'";
}

MeshBuilder read_tables(const MeshText& text, const std::function<MeshBuilder(MeshText&)>& read) {
  for (const bool wrapped : {false, true}) {
    MeshText rows = text;
    rows.wrapped = wrapped;
    try {
      MeshBuilder mesh = read(rows);
      if (!rows.next_line()) return mesh;
    } catch (const InputError&) {
      continue;
    }
  }
  // Neither way fits, so the usual one says what is wrong.
  MeshText rows = text;
  MeshBuilder mesh = rows.naming_line([&] { return read(rows); });
  rows.next_line();
  mesh.warn(fmt::format("it holds more than its header counts: the text from line {} on is ignored",
                        rows.line()));
  return mesh;
}

}  // namespace cubesim::io
