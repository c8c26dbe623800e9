// The elements of an XML document, through expat. Their text stays in the file.
#pragma once

#include <cstdint>
#include <istream>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/volumes/header_text.hpp"

namespace cubesim::io {

struct XmlElement {
  [[nodiscard]] std::string attribute(const std::string& key,
                                      const std::string& otherwise = "") const;
  /// The attributes, with the checks of a header.
  [[nodiscard]] HeaderFields fields() const;

  std::string name;    ///< Without a namespace's prefix.
  std::size_t parent;  ///< Its place in the list. The root is its own parent.
  std::map<std::string, std::string> attributes;
  std::uint64_t content;              ///< The byte after its start tag.
  std::optional<std::uint64_t> text;  ///< Where its own text starts, unless that is blank.
};

/// In the document's order, up to the start of any element named `last`. Throws InputError for what
/// is not XML.
std::vector<XmlElement> read_xml(std::istream& document, const std::string& last = "");

}  // namespace cubesim::io
