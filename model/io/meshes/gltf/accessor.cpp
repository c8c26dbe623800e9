#include "io/meshes/gltf/accessor.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/meshes/binary_number.hpp"
#include "io/meshes/mesh_text.hpp"

namespace cubesim::io::gltf {
namespace {

const SampleType& component_type(const Json& owner) {
  static const std::map<std::uint64_t, const char*> names = {
      {5120, "int8"},  {5121, "uint8"},  {5122, "int16"},   {5123, "uint16"},
      {5124, "int32"}, {5125, "uint32"}, {5126, "float32"}, {5130, "float64"}};
  const std::uint64_t code = whole(owner, "componentType");
  if (!names.contains(code)) throw InputError("{} is not a \"componentType\"", code);
  return sample_type(names.at(code));
}

std::size_t component_count(const std::string& type) {
  static const std::map<std::string, std::size_t> counts = {
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
  if (!counts.contains(type)) throw InputError("an accessor has the type {}", quoted_word(type));
  return counts.at(type);
}

/// The part of its buffer view that `owner` takes for its items.
std::string_view item_bytes(Document& document, const Json& owner, std::uint64_t count,
                            std::uint64_t size, std::uint64_t stride) {
  const std::string_view view =
      document.bytes(document.item("bufferViews", member(owner, "bufferView")));
  const std::uint64_t offset = whole(owner, "byteOffset", 0);
  const std::uint64_t length = count == 0 ? 0 : (count - 1) * stride + size;
  if (offset + length > view.size()) {
    throw InputError("an accessor of {} items needs {} bytes, and its buffer view has {}", count,
                     offset + length, view.size());
  }
  return view.substr(offset, length);
}

}  // namespace

Accessor::Accessor(Document& document, const Json& accessor)
    : type_(&component_type(accessor)),
      components_(component_count(text(accessor, "type"))),
      count_(whole(accessor, "count")),
      stride_(components_ * type_->bytes) {
  constexpr std::uint64_t kLongestStride = 1 << 16;
  const Json& normalized = member(accessor, "normalized");
  if (normalized.is_boolean() && normalized.get<bool>() && !type_->name.starts_with("float")) {
    unit_ = std::ldexp(1, 8 * static_cast<int>(type_->bytes) - (type_->name[0] == 'u' ? 0 : 1)) - 1;
  }
  if (const Json& view = member(accessor, "bufferView"); !view.is_null()) {
    const std::uint64_t size = stride_;
    // Version 1 has it in the accessor.
    const std::uint64_t stride =
        whole(document.item("bufferViews", view), "byteStride", whole(accessor, "byteStride", 0));
    if (stride != 0) stride_ = stride;
    if (stride_ < size || stride_ > kLongestStride) {
      throw InputError("a \"byteStride\" of {} does not suit items of {} bytes", stride, size);
    }
    bytes_ = item_bytes(document, accessor, count_, size, stride_);
  }
  if (const Json& sparse = member(accessor, "sparse"); !sparse.is_null())
    read_sparse(document, sparse);
}

Accessor::Accessor(std::string_view bytes, std::size_t components)
    : type_(&sample_type("float64")),
      components_(components),
      count_(bytes.size() / (components * sizeof(double))),
      stride_(components * sizeof(double)),
      order_(std::endian::native),
      bytes_(bytes) {}

void Accessor::read_sparse(Document& document, const Json& sparse) {
  const std::uint64_t count = whole(sparse, "count");
  const Json& indices = member(sparse, "indices");
  const SampleType& type = component_type(indices);
  const std::string_view items = item_bytes(document, indices, count, type.bytes, type.bytes);
  const std::uint64_t size = components_ * type_->bytes;
  sparse_bytes_ = item_bytes(document, member(sparse, "values"), count, size, size);
  for (std::uint64_t entry = 0; entry < count; ++entry) {
    const double item = load_number(&items[entry * type.bytes], type);
    const bool in_order = item > (entry == 0 ? -1 : sparse_items_->back());
    if (!in_order || item >= static_cast<double>(count_)) {
      throw InputError("a sparse accessor's index {} is out of order or out of range", item);
    }
    sparse_items_->push_back(item);
  }
}

bool Accessor::has_data() const {
  constexpr std::uint64_t kZerosAnItem = 1024;
  return !bytes_.empty() || count_ <= kZerosAnItem * sparse_items_->size();
}

double Accessor::at(std::uint64_t item, std::size_t component) const {
  const char* start = bytes_.empty() ? nullptr : &bytes_[item * stride_];
  const auto found = std::ranges::lower_bound(*sparse_items_, static_cast<double>(item));
  if (found != sparse_items_->end() && *found == static_cast<double>(item)) {
    start = &sparse_bytes_[(found - sparse_items_->begin()) * components_ * type_->bytes];
  }
  if (start == nullptr) return 0;
  const double value = load_number(start + component * type_->bytes, *type_, order_);
  return unit_ == 0 ? value : std::max(value / unit_, -1.0);
}

glm::dvec4 Accessor::vector(std::uint64_t item, std::size_t first) const {
  glm::dvec4 values(0);
  for (int place = 0; place < 4 && first + place < components_; ++place) {
    values[place] = at(item, first + place);
  }
  return values;
}

}  // namespace cubesim::io::gltf
