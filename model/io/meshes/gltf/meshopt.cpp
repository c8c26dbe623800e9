#include "io/meshes/gltf/meshopt.hpp"

#include <meshoptimizer.h>

#include "io/meshes/mesh_text.hpp"

namespace cubesim::io::gltf {
namespace {

using MeshoptDecoder = int (*)(void*, std::size_t, std::size_t, const unsigned char*, std::size_t);

// The library asserts what these two check.
MeshoptDecoder meshopt_decoder(const std::string& mode, std::uint64_t count, std::uint64_t stride) {
  const bool index = stride == 2 || stride == 4;
  if (mode == "ATTRIBUTES" && stride > 0 && stride <= 256 && stride % 4 == 0) {
    return &meshopt_decodeVertexBuffer;
  }
  if (mode == "TRIANGLES" && index && count % 3 == 0) return &meshopt_decodeIndexBuffer;
  if (mode == "INDICES" && index) return &meshopt_decodeIndexSequence;
  throw InputError("there is no mode {} for {} items of {} bytes", quoted_word(mode), count,
                   stride);
}

auto meshopt_filter(const std::string& filter, std::uint64_t stride) {
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) return &meshopt_decodeFilterOct;
  if (filter == "QUATERNION" && stride == 8) return &meshopt_decodeFilterQuat;
  if (filter == "EXPONENTIAL" && stride % 4 == 0) return &meshopt_decodeFilterExp;
  throw InputError("there is no filter {} for items of {} bytes", quoted_word(filter), stride);
}

}  // namespace

std::string unpack_meshopt(const Json& packing, std::string_view packed) {
  constexpr std::uint64_t kBestRatio = 1024;
  const std::uint64_t count = whole(packing, "count");
  const std::uint64_t stride = whole(packing, "byteStride");
  const auto decode = meshopt_decoder(text(packing, "mode"), count, stride);
  if (count * stride > kBestRatio * packed.size()) {
    throw InputError("{} compressed bytes cannot hold {} items", packed.size(), count);
  }
  require_room({}, count * stride);
  std::string bytes(count * stride, '\0');
  const int status = decode(bytes.data(), count, stride,
                            reinterpret_cast<const unsigned char*>(packed.data()), packed.size());
  if (status != 0) {
    throw InputError("the data is damaged{}",
                     status == -1 ? ", or too new for the installed meshoptimizer" : "");
  }
  if (const std::string filter = text(packing, "filter"); !filter.empty() && filter != "NONE") {
    meshopt_filter(filter, stride)(bytes.data(), count, stride);
  }
  return bytes;
}

}  // namespace cubesim::io::gltf
