// Buffer views that gltfpack has compressed, through meshoptimizer.
#pragma once

#include <string>
#include <string_view>

#include "io/meshes/gltf/document.hpp"

namespace cubesim::io::gltf {

/// `packing` is the view's extension object.
std::string unpack_meshopt(const Json& packing, std::string_view packed);

}  // namespace cubesim::io::gltf
