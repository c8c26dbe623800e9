// The words and numbers of a mesh's text, without its # comments.
#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "base/error.hpp"
#include "io/meshes/mesh_builder.hpp"

namespace cubesim::io {

class MeshText {
 public:
  /// `text` is decoded, and outlives this.
  explicit MeshText(std::string_view text) : left_(text) {}

  /// Leaves the rest of this line for the next one that has a word. False at the end.
  bool next_line();
  /// Moves to the next row of a table. Its absence is an error about `what`.
  void next_row(std::string_view what);
  /// Empty at the end of the line, or if `wrapped`, of the text.
  std::string_view word();
  [[nodiscard]] std::string_view peek() const { return MeshText(*this).word(); }
  double number() { return to_number(word()); }
  std::uint64_t count() { return to_count(word()); }
  glm::dvec3 point();

  static double to_number(std::string_view word);
  static std::uint64_t to_count(std::string_view word);

  /// Runs `read`, and puts the line before the message of any InputError.
  template <class Read>
  auto naming_line(Read read) {
    try {
      return read();
    } catch (const InputError& error) {
      if (ended_) throw;
      throw InputError("line {}: {}", line_, error.what());
    }
  }
  [[nodiscard]] std::size_t line() const { return line_; }

  bool continued = false;  ///< A backslash at the end of a line joins the next to it.
  bool wrapped = false;    ///< Line ends count as spaces.

 private:
  [[nodiscard]] std::size_t continuation(std::size_t at) const;
  void skip_spaces(bool across_lines);

  std::string_view left_;
  std::size_t line_ = 1;
  bool started_ = false;
  bool ended_ = false;
};

/// A word of a file, short and printable enough for a message.
std::string quoted_word(std::string_view word);

/// Reads the tables of an OFF or PLY file with `read`. Each row is usually a line, on which more
/// may follow. If that does not account for the text, the rows may be wrapped in any way.
MeshBuilder read_tables(const MeshText& text, const std::function<MeshBuilder(MeshText&)>& read);

}  // namespace cubesim::io
