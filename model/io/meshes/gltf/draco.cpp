#include "io/meshes/gltf/draco.hpp"

#include <draco/compression/decode.h>

#include <algorithm>
#include <utility>

#include "base/child.hpp"
#include "base/error.hpp"
#include "base/memory_limit.hpp"

namespace cubesim::io::gltf {
namespace {

void append_double(std::string& bytes, double value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
std::unique_ptr<T> draco_result(draco::StatusOr<std::unique_ptr<T>> result) {
  if (!result.ok())
    throw InputError("its Draco data cannot be decoded: {}", result.status().error_msg());
  return std::move(result).value();
}

/// Adds the indices, and then each attribute.
void decode_draco(const DracoPrimitive& primitive, Child::Parts& parts) {
  draco::DecoderBuffer buffer;
  buffer.Init(primitive.packed.data(), primitive.packed.size());
  // This gives a mesh, if the data is one.
  const auto points = draco_result(draco::Decoder().DecodePointCloudFromBuffer(&buffer));
  parts.emplace_back();
  if (const auto* mesh = dynamic_cast<const draco::Mesh*>(points.get())) {
    for (draco::FaceIndex face(0); face < mesh->num_faces(); ++face) {
      for (const draco::PointIndex& corner : mesh->face(face))
        append_double(parts.back(), corner.value());
    }
  }
  for (const auto& [name, wanted] : primitive.attributes) {
    const draco::PointAttribute* attribute =
        points->GetAttributeByUniqueId(static_cast<std::uint32_t>(wanted.id));
    if (attribute == nullptr || attribute->num_components() != wanted.components) {
      throw InputError("its Draco data has no {} of {} components", name, wanted.components);
    }
    parts.emplace_back();
    std::vector<double> values(wanted.components);
    for (draco::PointIndex point(0); point < points->num_points(); ++point) {
      if (!attribute->ConvertValue(attribute->mapped_index(point), values.data())) {
        throw InputError("its Draco data has a {} that is no number", name);
      }
      for (const double value : values) append_double(parts.back(), value);
    }
  }
}

}  // namespace

void unpack_draco(std::span<DracoPrimitive* const> primitives) {
  constexpr double kLeastBytes = 64e6;
  constexpr double kBytesAnItem = 1000;
  if (primitives.empty()) return;
  Child::Parts parts;
  try {
    parts = Child([&] {
              double items = 0;
              for (const DracoPrimitive* primitive : primitives)
                items += static_cast<double>(primitive->items);
              limit_growth(std::min(kLeastBytes + kBytesAnItem * items, free_memory()));
              Child::Parts decoded;
              for (const DracoPrimitive* primitive : primitives) decode_draco(*primitive, decoded);
              return decoded;
            }).result();
  } catch (const RunError& error) {
    throw InputError("its Draco data is damaged, or does not fit in memory ({})", error.what());
  }
  std::size_t part = 0;
  for (DracoPrimitive* primitive : primitives) {
    primitive->indices = std::move(parts.at(part++));
    for (auto& [name, attribute] : primitive->attributes)
      attribute.values = std::move(parts.at(part++));
  }
}

}  // namespace cubesim::io::gltf
