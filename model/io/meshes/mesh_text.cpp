#include "io/meshes/mesh_text.hpp"

#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io {

glm::dvec3 Rebaser::operator()(glm::dvec3 point) {
  constexpr double kLargest = 1e30;
  for (const double coordinate : {point.x, point.y, point.z}) {
    if (!std::isfinite(coordinate)) throw InputError("the coordinate {} is not finite", coordinate);
    if (std::abs(coordinate) > kLargest) {
      throw InputError("the coordinate {} is beyond {}", coordinate, kLargest);
    }
  }
  if (!origin_) origin_ = point;
  return point - origin();
}

MeshText::MeshText(std::string bytes) : text_(decode_text(std::move(bytes))) {}

bool MeshText::next() {
  words_.clear();
  const auto ends_word = [&](std::size_t at) {
    return static_cast<unsigned char>(text_[at]) <= ' ';
  };
  while (words_.empty() && position_ < text_.size()) {
    ++line_;
    while (position_ < text_.size() && text_[position_] != '\n') {
      const std::size_t start = position_++;
      if (text_[start] == '#') {
        position_ = std::min(text_.find('\n', start), text_.size());
      } else if (text_[start] == '\\' && text_[position_] == '\n') {  // The line goes on.
        ++position_;
        ++line_;
      } else if (!ends_word(start)) {
        while (!ends_word(position_) && text_[position_] != '#') ++position_;
        words_.emplace_back(&text_[start], position_ - start);
      }
    }
    ++position_;
  }
  return !words_.empty();
}

void MeshText::require_next(const std::string& what) {
  if (!next()) throw InputError("truncated: it ends before {}", what);
}

std::int64_t MeshText::integer(std::size_t word) const {
  if (word >= words_.size()) fail("a number is missing");
  const auto value = parse_number<std::int64_t>(words_[word]);
  if (!value) fail(fmt::format("'{}' is not a whole number", words_[word].substr(0, 40)));
  return *value;
}

void MeshText::copy_line() {
  for (const std::string_view word : words_) {
    copy_ += word;
    copy_ += ' ';
  }
  copy_.back() = '\n';
}

void MeshText::copy_vertex(std::array<std::size_t, 3> columns) {
  glm::dvec3 point;
  for (int axis = 0; axis < 3; ++axis) {
    if (columns[axis] >= words_.size()) fail("a vertex needs three coordinates");
    const std::string_view word = words_[columns[axis]];
    const auto value = parse_number<double>(word);
    if (!value) {
      fail(fmt::format(
          "the coordinate '{}' is not a finite number{}", word.substr(0, 40),
          word.find(',') != std::string_view::npos ? "; decimals take a point, not a comma" : ""));
    }
    point[axis] = *value;
  }
  try {
    point = rebaser_(point);
  } catch (const InputError& error) {
    fail(error.what());
  }
  std::array<std::string, 3> spelled;
  for (int axis = 0; axis < 3; ++axis) {
    // With an exponent: Assimp drops the digits past the fifteenth decimal place.
    words_[columns[axis]] = spelled[axis] = fmt::format("{:.8e}", point[axis]);
  }
  copy_line();
}

void MeshText::copy_face(std::size_t column, std::int64_t vertices) {
  const std::int64_t corners = integer(column);
  if (corners < 1) fail(fmt::format("a face has {} corners", corners));
  for (std::int64_t corner = 1; corner <= corners; ++corner) {
    const std::int64_t index = integer(column + static_cast<std::size_t>(corner));
    if (index < 0 || index >= vertices) {
      fail(fmt::format("the vertex index {} is out of range: there are {} vertices, from 0", index,
                       vertices));
    }
  }
  copy_line();
}

void MeshText::fail(const std::string& cause) const {
  throw InputError("line {}: {}", line_, cause);
}

}  // namespace cubesim::io
