// Copies a mesh's text line by line, with its coordinates checked and rebased.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/meshes/mesh_rebase.hpp"

namespace cubesim::io {

/// Takes the first point that it is given for the origin.
class Rebaser {
 public:
  /// Throws InputError for a coordinate that is not finite, or too large to work with.
  glm::dvec3 operator()(glm::dvec3 point);
  [[nodiscard]] glm::dvec3 origin() const { return origin_.value_or(glm::dvec3(0)); }

 private:
  std::optional<glm::dvec3> origin_;
};

class MeshText {
 public:
  explicit MeshText(std::string bytes);

  /// Moves to the next line that has words other than a # comment. False at the end.
  bool next();
  /// The same, but a missing line is an error about `what`.
  void require_next(const std::string& what);
  std::vector<std::string_view>& words() { return words_; }
  [[nodiscard]] std::int64_t integer(std::size_t word) const;

  void copy_line();
  /// Copies a line in which these words are x, y and z.
  void copy_vertex(std::array<std::size_t, 3> columns);
  /// Copies a line with a count at this word, and then that many indices below `vertices`.
  void copy_face(std::size_t column, std::int64_t vertices);

  [[noreturn]] void fail(const std::string& cause) const;
  RebasedMesh finish() { return {std::move(copy_), rebaser_.origin()}; }

 private:
  std::string text_;
  std::size_t position_ = 0;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
  std::string copy_;
  Rebaser rebaser_;
};

}  // namespace cubesim::io
