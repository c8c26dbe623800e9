// A glTF accessor: a table of numbers, which are decoded as they are asked for.
#pragma once

#include <glm/vec4.hpp>

#include <bit>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "io/meshes/gltf/document.hpp"
#include "io/sample_type.hpp"

namespace cubesim::io::gltf {

class Accessor {
 public:
  /// Checks that all its items lie within their buffer.
  Accessor(Document& document, const Json& accessor);
  /// Of items that a decoder has left as doubles in `bytes`.
  Accessor(std::string_view bytes, std::size_t components);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] std::size_t components() const { return components_; }
  /// Whether the file holds its items, and does not merely count them.
  [[nodiscard]] bool has_data() const;
  [[nodiscard]] double at(std::uint64_t item, std::size_t component = 0) const;
  /// Up to four components from the `first` on, and then zeros.
  [[nodiscard]] glm::dvec4 vector(std::uint64_t item, std::size_t first = 0) const;

 private:
  void read_sparse(Document& document, const Json& sparse);

  const SampleType* type_;
  std::size_t components_;
  std::uint64_t count_;
  std::uint64_t stride_;
  std::endian order_ = std::endian::little;
  double unit_ = 0;         ///< What stands for 1, if it is normalized.
  std::string_view bytes_;  ///< With none, the items are zeros.
  /// Those that `sparse_bytes_` replaces, in order. Copies share them.
  std::shared_ptr<std::vector<double>> sparse_items_ = std::make_shared<std::vector<double>>();
  std::string_view sparse_bytes_;
};

}  // namespace cubesim::io::gltf
